"""How the log words each action. Every module here has a table, SENTENCES.

Its keys are stored in entries, so they are never renamed. A value is a message whose places the
entry fills, or a function of what the entry says and of the time zone.
"""

import importlib
import pkgutil
from collections.abc import Callable
from functools import cache

from fieldapp.journal.entry import Values

Sentence = str | Callable[[Values, str], str]


@cache
def every() -> dict[str, Sentence]:
    names = (f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__))
    tables = (importlib.import_module(name).SENTENCES for name in names)
    return {action: sentence for table in tables for action, sentence in table.items()}
