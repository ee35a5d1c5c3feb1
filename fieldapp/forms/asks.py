"""The means that a form's answers ask for."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from fieldapp.doctrine.text import fold
from fieldapp.forms.definition import Definition, Field, Text


class Ask(NamedTuple):
    means: str  # the same on every form
    label: Text
    quantity: int = 1
    details: str | None = None


def written(line: str, quantity: int | None = None) -> Ask:
    """`2 groupes électrogènes` asks for two of what `groupe électrogène` asks for."""
    counted = None if quantity else re.fullmatch(r"([1-9][0-9]{0,2})\s+(?:[x×]\s+)?(\w{4}.*)", line)
    number, name = (int(counted[1]), counted[2]) if counted else (quantity or 1, line)
    stem = " ".join(word.rstrip("sx") for word in re.findall(r"\w+", fold(name)))
    return Ask(f"text:{stem or name}", Text(name, name), number)


def asked(form: Definition, keys: Sequence[str], values: Mapping[str, Any]) -> list[Ask]:
    """One for each means. Asked for in two fields, it is wanted in the larger number."""
    fields = (field for field in form.fields if field.key in keys and values.get(field.key))
    found = [ask for field in fields for ask in _in_field(field, values[field.key])]
    most = {ask.means: ask for ask in sorted(found, key=lambda ask: ask.quantity)}
    return [most[means] for means in dict.fromkeys(ask.means for ask in found)]


def _in_field(field: Field, value: Any) -> Iterator[Ask]:
    if field.type in ("choice", "choices"):
        ticked = [value] if field.type == "choice" else value
        yield from (Ask(c.value, _text(c.label)) for c in field.choices if c.value in ticked)
    elif field.type == "grid":
        for row in field.rows:
            cells = value.get(row.value) or {}
            if quantity := cells.get("count", int(bool(cells.get("wanted", cells.get("details"))))):
                yield Ask(row.value, _text(row.label), quantity, cells.get("details"))
    elif field.type in ("count", "check", "yesno"):
        yield Ask(field.key, field.label, int(value))
    else:
        lines = (line.strip(" .") for line in re.split("[\n;]", str(value)))
        yield from map(written, filter(None, lines))


def _text(label: Text | str) -> Text:
    return label if isinstance(label, Text) else Text(label, label)
