"""French and English, for pages, prints and the command line alike.

Messages are written in English in the code; translations/fr/*.po give their French.
"""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import NullTranslations
from pathlib import Path

from fieldapp.french import French

LANGUAGES = ("fr", "en")
TRANSLATIONS = Path(__file__).parent / "translations"
# Babel's own rule for French has a third form, for millions, which no message here needs.
_FRENCH_HEADER = rb"""msgid ""
msgstr "Plural-Forms: nplurals=2; plural=(n > 1);\nContent-Type: text/plain; charset=utf-8\n"
"""
_language: ContextVar[str] = ContextVar("language", default="en")


def language() -> str:
    return _language.get()


def set_language(code: str) -> None:
    _language.set(code)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def french_source() -> io.BytesIO:
    """The parts of the French catalogue, as one PO file."""
    parts = [path.read_bytes() for path in sorted((TRANSLATIONS / "fr").glob("*.po"))]
    return io.BytesIO(b"\n\n".join([_FRENCH_HEADER, *parts]))


@cache
def _catalogue(code: str) -> NullTranslations:
    return NullTranslations() if code == "en" else French(french_source().read().decode())


def catalogue() -> NullTranslations:
    return _catalogue(language())


def _(message: str, /, **values: object) -> str:
    """Translate, then fill in `%(name)s` places."""
    return catalogue().gettext(message) % values


def ngettext(singular: str, plural: str, num: int, /, **values: object) -> str:
    """Translate a message that depends on a count, which fills `%(num)s`."""
    return catalogue().ngettext(singular, plural, num) % {"num": num, **values}


def N_(message: str) -> str:
    """Mark a message held in a table, to be translated with `_` when it is shown."""
    return message
