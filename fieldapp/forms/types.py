"""The field types: how each is read from a browser, put back in an input, and shown as text.

A value is None when blank. An input holds a list of strings, as browsers send them.
"""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from fieldapp.doctrine import positions, signatures, times
from fieldapp.doctrine.text import clean
from fieldapp.forms.definition import Field
from fieldapp.language import _, language
from fieldapp.refusal import Refusal

LINE_LIMIT = 200
TEXT_LIMIT = 4000
COUNT_LIMIT = 9999
NUMBER_LIMIT = 10**9
Typed = list[str]


class Moment(NamedTuple):
    """The incident's time zone, and the time now."""

    zone: str
    now: int


class FieldType(NamedTuple):
    read: Callable[[Field, Typed, Moment], Any]
    typed: Callable[[Any, str], Typed] = lambda value, zone: [str(value)]
    show: Callable[[Field, Any, str], str] = lambda field, value, zone: str(value)
    ticks: bool = False  # boxes to tick: a browser sends a value for each one that is


def _read_text(field: Field, typed: Typed, moment: Moment) -> str:
    text = clean(typed[0]) if field.type == "longtext" else " ".join(clean(typed[0]).split())
    limit = field.max or (TEXT_LIMIT if field.type == "longtext" else LINE_LIMIT)
    if len(text) > limit:
        raise Refusal(
            _("%(length)s characters: the limit is %(limit)s.", length=len(text), limit=limit)
        )
    return text


def _read_count(field: Field, typed: Typed, moment: Moment) -> int:
    limit = field.max or COUNT_LIMIT
    digits = "".join(typed[0].split())
    if not re.fullmatch("[0-9]{1,12}", digits) or int(digits) > limit:
        raise Refusal(_("Give a whole number from 0 to %(limit)s.", limit=limit))
    return int(digits)


def _read_number(field: Field, typed: Typed, moment: Moment) -> int | float:
    limit = field.max or NUMBER_LIMIT
    digits = "".join(typed[0].split())
    if re.fullmatch("[1-9][0-9]{0,2}[.,][0-9]{3}", digits):
        raise Refusal(
            _(
                "“%(text)s” could be thousands or decimals. Leave out the separator, or add a 0.",
                text=digits,
            )
        )
    if not re.fullmatch("[0-9]{1,12}([.,][0-9]{1,6})?", digits):
        raise Refusal(_("Give a number, such as 120 or 12.5."))
    number = float(digits.replace(",", "."))
    if number > limit:
        raise Refusal(_("The limit is %(limit)s.", limit=limit))
    return int(number) if number.is_integer() else number


def _digits(number: float) -> str:
    return f"{number:.6f}".rstrip("0").rstrip(".")


def _type_number(number: float, zone: str) -> Typed:
    # A fourth decimal keeps 1.234 from being refused as ambiguous when it comes back.
    return [re.sub(r"(\.[0-9]{3})$", r"\g<1>0", _digits(number))]


def _show_amount(field: Field, number: float, zone: str) -> str:
    digits = _digits(number).replace(".", "," if language() == "fr" else ".")
    return f"{digits} {field.unit}".strip()


def _show_estimate(field: Field, value: int | dict[str, int], zone: str) -> str:
    if not isinstance(value, dict):
        return str(value)
    return _("at least %(known)s", known=value["at_least"]) if value["at_least"] else _("unknown")


def _read_choices(field: Field, typed: Typed, moment: Moment) -> list[str]:
    known = [choice.value for choice in field.choices]
    for value in typed:
        if value not in known:
            raise Refusal(_("“%(text)s” is not one of the choices.", text=value[:LINE_LIMIT]))
    return [value for value in known if value in typed]


def _read_choice(field: Field, typed: Typed, moment: Moment) -> str:
    return _read_choices(field, typed[-1:], moment)[0]


def _show_choice(field: Field, value: str, zone: str) -> str:
    return next((str(each.label) for each in field.choices if each.value == value), value)


def _show_choices(field: Field, values: list[str], zone: str) -> str:
    return ", ".join(_show_choice(field, value, zone) for value in values)


def _read_yesno(field: Field, typed: Typed, moment: Moment) -> bool:
    if typed[-1] not in ("yes", "no"):
        raise Refusal(_("Answer yes or no."))
    return typed[-1] == "yes"


def _read_time(field: Field, typed: Typed, moment: Moment) -> int:
    """The second string, if any, says which of a repeated hour's two times is meant."""
    fold = {"0": 0, "1": 1}.get(typed[-1]) if len(typed) > 1 else None
    return times.read_time(typed[0], moment.zone, fold)


def _read_past_time(field: Field, typed: Typed, moment: Moment) -> int:
    at = _read_time(field, typed, moment)
    if at > moment.now + 2 * times.MINUTE:
        now = times.show_time(moment.now, moment.zone)
        raise Refusal(_("That time is still to come: it is now %(now)s.", now=now))
    return min(at, moment.now)


def _type_time(at: int, zone: str) -> Typed:
    moment = times.local(at, zone)
    return [f"{moment:%Y-%m-%dT%H:%M}", *([str(moment.fold)] if times.is_repeated(moment) else [])]


def _show_time(field: Field, at: int, zone: str) -> str:
    return times.show_time(at, zone)


def _read_position(field: Field, typed: Typed, moment: Moment) -> list[float]:
    return [round(angle, 7) for angle in positions.read_position(typed[0])]


def _position_text(value: list[float]) -> str:
    return positions.decimal(positions.Position(*value))


def _read_signature(field: Field, typed: Typed, moment: Moment) -> str | None:
    strokes = signatures.strokes(typed[0])
    return ";".join(" ".join(f"{x},{y}" for x, y in each) for each in strokes) or None


def _read_picture(field: Field, typed: Typed, moment: Moment) -> None:
    raise Refusal(_("A picture cannot be typed."))


def _type_yesno(value: bool, zone: str) -> Typed:
    return ["yes" if value else "no"]


def _show_yesno(field: Field, value: bool, zone: str) -> str:
    return _("Yes") if value else _("No")


TYPES = {
    "text": FieldType(_read_text),
    "longtext": FieldType(_read_text),
    "count": FieldType(_read_count, show=_show_amount),
    # A computed count that may be only a lower bound: {"at_least": 2}.
    "estimate": FieldType(_read_count, show=_show_estimate),
    "number": FieldType(_read_number, _type_number, _show_amount),
    "choice": FieldType(_read_choice, show=_show_choice, ticks=True),
    "choices": FieldType(_read_choices, lambda value, zone: list(value), _show_choices, ticks=True),
    "yesno": FieldType(_read_yesno, _type_yesno, _show_yesno, ticks=True),
    "check": FieldType(_read_yesno, _type_yesno, _show_yesno, ticks=True),
    "time": FieldType(_read_time, _type_time, _show_time),
    # When something happened: never in the future, and blank means now.
    "when": FieldType(_read_past_time, _type_time, _show_time),
    "position": FieldType(
        _read_position,
        lambda value, zone: [_position_text(value)],
        lambda field, value, zone: _position_text(value),
    ),
    "signature": FieldType(_read_signature, show=lambda field, value, zone: _("Signed")),
    # Always computed. Its value is described in `pictures`, and `max` is its height in millimetres.
    "picture": FieldType(_read_picture, show=lambda field, value, zone: _("Picture")),
}
# A table's value is a list of rows; a grid's is {row: {column: value}}.
COMPOUND_TYPES = ("table", "grid")


def is_blank(value: object) -> bool:
    return value is None or value in ("", [], {})


def show(field: Field, value: Any, zone: str) -> str:
    """A value in words; empty when blank."""
    if is_blank(value):
        return ""
    if field.type == "table":
        return "; ".join(_show_row(field, row, zone) for row in value)
    if field.type == "grid":
        rows = [row for row in field.rows if row.value in value]
        return "; ".join(
            f"{row.label} ({_show_row(field, value[row.value], zone)})" for row in rows
        )
    return TYPES[field.type].show(field, value, zone)


def _show_row(field: Field, row: dict[str, Any], zone: str) -> str:
    cells = (show(column, row.get(column.key), zone) for column in field.columns)
    return ", ".join(filter(None, cells))
