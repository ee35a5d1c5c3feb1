"""The phonetic alphabet, and codes as they are said."""

import re
from collections.abc import Callable, Collection

from fieldapp.doctrine.text import fold

_WORDS = """Alfa Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliett Kilo Lima Mike November
Oscar Papa Quebec Romeo Sierra Tango Uniform Victor Whiskey X-ray Yankee Zulu"""
ALPHABET = {word[0]: word for word in _WORDS.split()}

_LABEL = r"[A-Z]{1,2}(?:\.[0-9]+)?(?![\w’'-])"
# Without its hyphen, a code cannot be told from a road: A7, D12.
_CODE = r"(?i:[a-z]{1,2}-(?:[a-z0-9]{1,12}-(?=[0-9]{4}))?[0-9]{1,6}[a-z]{0,2})(?!\w)"
# A lone letter is a word, unless it is called a sector.
_SECTORS = rf"(?:(?<=[Ss]ecteur )|(?<=[Ss]ecteurs )){_LABEL}(?:(?:, | et ){_LABEL})*"
_SUB_SECTOR = r"[A-Z]{1,2}\.[0-9]+(?!\w)"
_CANDIDATE = re.compile(rf"(?<![\w-])(?:(?P<code>{_CODE})|{_SECTORS}|{_SUB_SECTOR})")


def spell(code: str) -> str:
    """`B-2a` gives `Bravo 2 Alfa`, and `A.1` gives `Alfa 1`."""
    signs = re.findall("[A-Z]|[0-9]+", fold(code).upper())
    return " ".join(ALPHABET.get(sign, sign) for sign in signs)


def spelt_out(text: str, is_code: Callable[[str], bool], sectors: Collection[str]) -> str:
    """The text with its real worksite codes and sector labels spelt."""

    def sector(found: re.Match[str]) -> str:
        return spell(found[0]) if found[0] in sectors else found[0]

    def said(found: re.Match[str]) -> str:
        if found["code"]:
            return spell(found[0]) if is_code(found[0]) else found[0]
        return re.sub(_LABEL, sector, found[0])

    return _CANDIDATE.sub(said, text)
