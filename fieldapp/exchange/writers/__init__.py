"""File formats. Every module here is a `Writer`, and imports heavy libraries only to write."""

import importlib
import pkgutil
from functools import cache
from typing import NamedTuple, Protocol

from fieldapp.journal.folder import DataFolder
from fieldapp.journal.state import State


class Request(NamedTuple):
    names: bool = False  # with victims' names; `exporting.hand_out` logs it
    now: int = 0
    folder: DataFolder | None = None


class Writer(Protocol):
    FORMAT: str
    EXTENSION: str
    MIMETYPE: str
    WHATS: tuple[str, ...]

    def write(self, state: State, what: str, request: Request) -> bytes: ...


@cache
def every() -> dict[str, Writer]:
    names = (f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__))
    modules = map(importlib.import_module, names)
    return {module.FORMAT: module for module in modules if hasattr(module, "FORMAT")}
