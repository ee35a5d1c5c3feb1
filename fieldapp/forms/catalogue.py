"""Reading form definitions from their TOML files."""

import re
import tomllib
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from fieldapp.doctrine import belgian_codes
from fieldapp.doctrine.triage import EDITIONS
from fieldapp.forms.definition import Choice, Definition, Field, Section, Text
from fieldapp.forms.types import COMPOUND_TYPES, TYPES
from fieldapp.language import _
from fieldapp.refusal import NotFound, Refusal

_FOLDER = Path(__file__).parent / "definitions"
APP_SET = "app"  # the app's own small forms, which are not official documents


class BadDefinition(Refusal):
    """A TOML file that is not a form. The message names the file and the field."""


@cache
def _paths() -> dict[str, Path]:
    return {f"{path.parent.name}-{path.stem}": path for path in sorted(_FOLDER.glob("*/*.toml"))}


@cache
def definition(form_id: str) -> Definition:
    if form_id not in _paths():
        raise NotFound(_("There is no form “%(id)s”.", id=form_id))
    path = _paths()[form_id]
    return read_definition(path.read_text("utf-8"), path.parent.name, path.stem)


def is_known(form_id: str) -> bool:
    return form_id in _paths()


def every_form() -> list[Definition]:
    return [definition(key) for key in _paths()]


def official_forms(set_name: str | None = None) -> list[Definition]:
    """Those of one set, or of every set."""
    found = (
        definition(key)
        for key, path in _paths().items()
        if path.parent.name != APP_SET and set_name in (None, path.parent.name)
    )
    return sorted(found, key=lambda form: (form.set != "sd", form.set, form.order))


def read_definition(source: str, set_name: str, name: str) -> Definition:
    where = f"{set_name}/{name}.toml"
    try:
        table = tomllib.loads(source)
    except tomllib.TOMLDecodeError as error:
        raise BadDefinition(f"{where}: {error}") from error
    readers: _Readers = {
        "title": _text,
        "footnote": _text,
        "help": _text,
        "order": _exactly(int),
        "landscape": _exactly(bool),
        "sections": _each(_section),
    }
    settings = _settings(table, readers, ("title", "sections"), where)
    form = Definition(id=f"{set_name}-{name}", set=set_name, **settings)
    for edition in EDITIONS:
        for key, uses in Counter(each.key for each in form.fitted(edition).fields).items():
            if uses > 1:
                raise BadDefinition(f"{where}: two fields have the key {key}")
    return form


_Reader = Callable[[Any, str], Any]
_Readers = Mapping[str, _Reader]


def _settings(
    table: Any, readers: _Readers, required: tuple[str, ...], where: str
) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise BadDefinition(f"{where}: must be a table")
    for name in table.keys() - readers.keys():
        raise BadDefinition(f"{where}: unknown setting {name}; use {', '.join(readers)}")
    for name in required:
        if name not in table:
            raise BadDefinition(f"{where}: {name} is missing")
    return {
        name: readers[name](value, where if name in ("sections", "fields") else f"{where}, {name}")
        for name, value in table.items()
    }


def _exactly(kind: type) -> _Reader:
    def read(value: Any, where: str) -> Any:
        if type(value) is not kind:
            raise BadDefinition(f"{where}: must be a {kind.__name__}, not {value!r}")
        return value

    return read


def _each(reader: _Reader) -> _Reader:
    return lambda items, where: tuple(reader(item, where) for item in _exactly(list)(items, where))


def _text(value: Any, where: str) -> Text:
    """`["French", "English"]`, or one string for both."""
    words = [value, value] if isinstance(value, str) else value
    if not isinstance(words, list) or [type(word) for word in words] != [str, str]:
        raise BadDefinition(f'{where}: write ["French", "English"], not {value!r}')
    return Text(*words)


def _choices(table: Any, where: str) -> tuple[Choice, ...]:
    return tuple(
        Choice(value, _text(label, f"{where}, {value}"))
        for value, label in _exactly(dict)(table, where).items()
    )


def _codes(table: Any, where: str) -> tuple[Choice, ...]:
    if _exactly(str)(table, where) not in belgian_codes.TABLES:
        raise BadDefinition(f"{where}: use {', '.join(belgian_codes.TABLES)}")
    return tuple(Choice(each.code, each.label) for each in belgian_codes.codes(table))


def _section(table: Any, where: str) -> Section:
    flag = _exactly(bool)
    readers = {"title": _text, "fields": _each(_field), "folded": flag, "first": flag}
    readers["unprinted"] = flag
    settings = _settings(table, readers, ("fields",), where)
    return Section(settings.pop("title", Text()), **settings)


def _field(table: Any, where: str) -> Field:
    where = f"{where}, field {table.get('key') if isinstance(table, dict) else table}"
    readers: _Readers = {
        **dict.fromkeys(("key", "type", "number", "edition", "diagram"), _exactly(str)),
        **dict.fromkeys(("label", "help", "unit"), _text),
        **dict.fromkeys(("required", "computed"), _exactly(bool)),
        **dict.fromkeys(("width", "max"), _exactly(int)),
        **dict.fromkeys(("choices", "rows", "hints"), _choices),
        "codes": _codes,
        "suggest": _each(_exactly(int)),
        "columns": _each(_field),
    }
    field = Field(**_hinted(_settings(table, readers, ("key", "type", "label"), where), where))
    if fault := _fault(field):
        raise BadDefinition(f"{where}: {fault}")
    return field


def _hinted(settings: dict[str, Any], where: str) -> dict[str, Any]:
    """`hints` puts a few words of help under the choices that it names."""
    hints = {each.value: each.label for each in settings.pop("hints", ())}
    listed = settings.pop("codes", settings.get("choices", ()))
    choices = tuple(c._replace(hint=hints.pop(c.value, "")) for c in listed)
    for value in hints:
        raise BadDefinition(f"{where}: there is a hint for {value}, which is not a choice")
    return settings | {"choices": choices}


def _fault(field: Field) -> str | None:
    if not re.fullmatch("[a-z][a-z0-9_]*", field.key):
        return "a key is made of small letters, digits and _"
    if field.type not in (*TYPES, *COMPOUND_TYPES):
        return f"unknown type {field.type}; use {', '.join((*TYPES, *COMPOUND_TYPES))}"
    if not 1 <= field.width <= 6:
        return "width is from 1 to 6"
    if field.type in COMPOUND_TYPES and not field.columns:
        return f"a {field.type} needs columns"
    if any(column.type in COMPOUND_TYPES for column in field.columns):
        return "a column cannot be a table or a grid"
    if field.type == "picture" and not field.computed:
        return "a picture must be computed"
    if any(column.type == "picture" for column in field.columns):
        return "a column cannot be a picture"
    if len({column.key for column in field.columns}) < len(field.columns):
        return "two columns have one key"
    if field.edition not in ("", *EDITIONS):
        return "edition is 2015 or 2020"
    if field.type == "grid" and not field.rows:
        return "a grid needs rows"
    return None
