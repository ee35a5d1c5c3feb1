"""The forms that a service adds or adapts: `forms/<set>/<name>.toml` in the data folder."""

import re
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fieldapp.forms.catalogue import BadDefinition, definition, read_definition
from fieldapp.forms.definition import Definition, Text
from fieldapp.language import _

SIZE_LIMIT = 200_000  # bytes
SETS = ("sd", "msg", "sgc", "be")


class Found(NamedTuple):
    forms: dict[str, Definition]
    faults: list[str]


@lru_cache(maxsize=64)
def read(source: str, form_id: str) -> Definition:
    """It carries its mark in its title, and so on every page and print."""
    set_name, _dash, name = form_id.partition("-")
    try:
        form = read_definition(source, set_name, name)
    except RecursionError:
        raise BadDefinition(f"{set_name}/{name}.toml: {_('it is nested too deeply')}") from None
    except ValueError:  # Python converts no integer of over 4,300 digits
        raise BadDefinition(f"{set_name}/{name}.toml: {_('a number is too long')}") from None
    title = Text(f"{form.title.fr} (adapté)", f"{form.title.en} (adapted)")
    return replace(form, title=title, source=source)


def in_folder(data: Path) -> Found:
    found = Found({}, [])
    for path in sorted((data / "forms").glob("**/*.toml")):
        try:
            form = _from_file(path, path.relative_to(data / "forms").as_posix())
            found.forms[form.id] = form
        except BadDefinition as fault:
            found.faults.append(fault.message)
    return found


def _from_file(path: Path, where: str) -> Definition:
    if not re.fullmatch(rf"({'|'.join(SETS)})/[a-z0-9][a-z0-9-]*\.toml", where):
        rule = _(
            "name it in small letters, digits and -, in a folder among %(sets)s",
            sets=", ".join(SETS),
        )
        raise BadDefinition(f"{where}: {rule}")
    try:
        with path.open("rb") as file:
            content = file.read(SIZE_LIMIT + 1)
        if len(content) > SIZE_LIMIT:
            raise BadDefinition(
                f"{where}: {_('the limit is %(limit)s kB', limit=SIZE_LIMIT // 1000)}"
            )
        return read(content.decode("utf-8-sig"), f"{path.parent.name}-{path.stem}")
    except UnicodeDecodeError:
        raise BadDefinition(f"{where}: {_('save it as UTF-8')}") from None
    except OSError as error:
        raise BadDefinition(f"{where}: {error.strerror}") from None


def check_adapts(form: Definition) -> None:
    """Prefills and totals rely on the official fields, so those keep their keys and types."""
    where = f"{form.set}/{form.id.partition('-')[2]}.toml"
    own = {field.key: field for field in form.fields}
    for official in definition(form.id).fields:
        mine = own.get(official.key)
        cells = {(column.key, column.type) for column in (mine.columns if mine else ())}
        if (
            not mine
            or (mine.type, mine.computed) != (official.type, official.computed)
            or any((column.key, column.type) not in cells for column in official.columns)
        ):
            rule = _("keep this official field, with its type and columns")
            raise BadDefinition(f"{where}, field {official.key}: {rule}")
