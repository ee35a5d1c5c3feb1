"""A form being filled in: what was typed, what it means, what changed and what is wrong."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from dataclasses import field as attribute
from typing import Any

import wtforms
from werkzeug.datastructures import MultiDict

from fieldapp.doctrine import times
from fieldapp.doctrine.text import clean
from fieldapp.forms.definition import Definition, Field
from fieldapp.forms.types import TYPES, Moment, Typed, is_blank, show
from fieldapp.language import _
from fieldapp.refusal import Refusal

Values = dict[str, Any]
ROW_LIMIT = 200


class Input(wtforms.Field):  # type: ignore[misc]
    """One input on the page: a field, or a cell of a table or grid."""

    def __init__(self, spec: Field, moment: Moment, **options: Any) -> None:
        super().__init__(**options)
        self.spec = spec
        self.moment = moment
        self.typed: Typed = []

    @property
    def is_repeated_time(self) -> bool:
        """Whether the clocks show the typed time twice, so that one of the two must be chosen."""
        try:
            at = times.read_time(self.typed[0] if self.typed else "", self.moment.zone, fold=0)
        except Refusal:
            return False
        return times.is_repeated(times.local(at, self.moment.zone))

    def process_formdata(self, valuelist: Typed) -> None:
        kind = TYPES[self.spec.type]
        self.typed = [each for each in valuelist if each] if kind.ticks else valuelist
        self.data = None
        if self.typed and clean(self.typed[0]):
            try:
                self.data = kind.read(self.spec, self.typed, self.moment)
            except Refusal as refusal:
                raise ValueError(refusal.message) from refusal
        elif self.spec.required:
            raise ValueError(_("This is needed."))


@dataclass(frozen=True)
class Page:
    """A form with its values, ready to be read or printed. No values make a blank form."""

    form: Definition
    values: Mapping[str, Any]
    zone: str
    subject: str = ""  # what it is about, such as "A-1" or "Sector A, no. 2"
    incident: str = ""
    exercise: bool = False
    notice: str = ""  # a warning that must be read first
    blobs: Mapping[str, bytes] = attribute(default_factory=dict)  # its stored pictures, by hash

    def shown(self, field: Field) -> str:
        return show(field, self.values.get(field.key), self.zone)


class Sheet:
    """`start` holds the values that the form opens with; `posted` is what a browser sent back.

    The page carries what it opened with in its `_base` input. Only fields that differ from
    that are changes, so a stale page cannot overwrite what it did not touch.
    """

    def __init__(
        self,
        form: Definition,
        moment: Moment,
        start: Mapping[str, Any],
        posted: MultiDict[str, str] | None = None,
    ) -> None:
        self.form = form
        self.moment = moment
        self.start = start
        self.problems: dict[str, str] = {}  # by field key; "" for the form as a whole
        self._fields = [field for field in form.fields if not field.computed]
        self._opening = {f.key: self._typed(f, start.get(f.key)) for f in self._fields}
        self._base = self._opening | _read_base(posted, self._opening)
        self._data = self._merged(posted or MultiDict())
        self._inputs = wtforms.form.BaseForm(
            [(name, Input(spec, moment)) for f in self._fields for name, spec in self._cells(f)]
        )
        self._inputs.process(self._data)
        self._checked = False

    def __getitem__(self, name: str) -> Input:
        found: Input = self._inputs[name]
        return found

    @property
    def base(self) -> str:
        return json.dumps(self._base, separators=(",", ":"))

    @property
    def values(self) -> Values:
        return {field.key: self._value(field) for field in self._fields}

    @property
    def changes(self) -> Values:
        values = self.values
        return {
            field.key: values[field.key]
            for field in self._fields
            if self._typed(field, values[field.key]) != self._base[field.key]
        }

    def validate(self) -> bool:
        self._checked = True
        overlong = [f for f in self._fields if f.type == "table" and self._rows(f) > ROW_LIMIT]
        for field in overlong:
            self.problems[field.key] = _("A table has %(limit)s rows at most.", limit=ROW_LIMIT)
        return bool(self._inputs.validate()) and not overlong

    def errors(self, name: str) -> list[str]:
        own = list(self[name].errors) if self._checked and name in self._inputs else []
        return [*own, *([self.problems[name]] if name in self.problems else [])]

    def has_error(self, field: Field) -> bool:
        names = [] if field.computed else [name for name, _spec in self._cells(field)]
        return any(map(self.errors, {field.key, *names}))

    def refuse(self, refusal: Refusal) -> None:
        """Show a refusal at its field, or at the top if this form has no such field."""
        at_field = any(field.key == refusal.field for field in self.form.fields)
        self.problems[refusal.field if refusal.field and at_field else ""] = refusal.message

    def check_against(self, current: Mapping[str, Any]) -> None:
        """Refuse, once, to replace a value that someone else has set since the page opened."""
        changes = self.changes
        for field in self._fields:
            theirs = self._typed(field, current.get(field.key))
            if field.key in changes and theirs not in (
                self._base[field.key],
                self._typed(field, changes[field.key]),
            ):
                self._base[field.key] = theirs
                self.problems[field.key] = _(
                    "Meanwhile this became “%(value)s”. Save again to replace it with yours.",
                    value=show(field, current.get(field.key), self.moment.zone) or _("blank"),
                )
        if self.problems:
            raise Refusal(_("Someone else changed this while you were typing."))

    def row_names(self, field: Field) -> list[str]:
        if field.type == "grid":
            return [row.value for row in field.rows]
        return [str(index) for index in range(min(self._rows(field), ROW_LIMIT))]

    def _rows(self, field: Field) -> int:
        pattern = re.compile(rf"{field.key}\.([0-9]{{1,9}})\.\w+")
        found = {int(match[1]) for name in self._data if (match := pattern.fullmatch(name))}
        return max(found, default=0) + 1

    def _cells(self, field: Field) -> Iterator[tuple[str, Field]]:
        if not field.columns:
            yield field.key, field
            return
        for row in self.row_names(field):
            for column in field.asked_columns:
                yield f"{field.key}.{row}.{column.key}", column

    def _value(self, field: Field) -> Any:
        if not field.columns:
            return self[field.key].data
        rows: dict[str, Values] = {}
        for name, column in self._cells(field):
            if not is_blank(self[name].data):
                rows.setdefault(name.split(".")[1], {})[column.key] = self[name].data
        return (rows if field.type == "grid" else list(rows.values())) or None

    def _typed(self, field: Field, value: Any) -> dict[str, Typed]:
        """A value as the inputs hold it, leaving out the blank ones."""
        if is_blank(value):
            return {}
        if not field.columns:
            return {field.key: TYPES[field.type].typed(value, self.moment.zone)}
        rows = value.items() if field.type == "grid" else enumerate(value)
        return {
            f"{field.key}.{name}.{key}": typed
            for name, row in rows
            for column in field.asked_columns
            for key, typed in self._typed(column, row.get(column.key)).items()
        }

    def _merged(self, posted: MultiDict[str, str]) -> MultiDict[str, str]:
        """What was sent, over what the form opened with: an input left out is left alone."""
        data: MultiDict[str, str] = MultiDict()
        for inputs in self._base.values():
            for name, typed in inputs.items():
                data.setlist(name, typed)
        for name, typed in posted.lists():
            data.setlist(name, typed)
        return data


def _read_base(
    posted: MultiDict[str, str] | None, fields: Mapping[str, object]
) -> dict[str, dict[str, Typed]]:
    try:
        sent = json.loads(posted.get("_base", "{}")) if posted else {}
        return {
            key: {name: [clean(str(each)) for each in typed] for name, typed in inputs.items()}
            for key, inputs in sent.items()
            if key in fields
        }
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise Refusal(_("This form arrived damaged. Open it again.")) from None
