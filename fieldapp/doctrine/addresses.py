"""How addresses are written, and the words by which they are compared."""

import re

from fieldapp.doctrine.text import fold

_SHORT = {
    "allee": "all",
    "avenue": "av ave",
    "boulevard": "bd bld blvd boul bvd",
    "chemin": "ch che chem",
    "cours": "crs",
    "docteur": "dr",
    "faubourg": "fg fbg",
    "general": "gal gen",
    "impasse": "imp",
    "lotissement": "lot",
    "marechal": "mal",
    "place": "pl",
    "president": "pdt",
    "residence": "res",
    "route": "rte",
    "rue": "r",
    "saint": "st",
    "sainte": "ste",
    "square": "sq",
}
_IN_FULL = {short: word for word, shorts in _SHORT.items() for short in shorts.split()}
_LINKS = frozenset(("a", "au", "aux", "d", "de", "des", "du", "en", "et", "l", "la", "le", "les"))
_REPEATS = ("bis", "ter", "quater", "quinquies")
_SUFFIX = "|".join((*_REPEATS, "[a-hqt]"))
_NUMBERED = re.compile(rf"(\d{{1,5}}) ?({_SUFFIX})?[ ,]+(\D.*)", re.IGNORECASE)


def words(text: str) -> list[str]:
    """Without accents, case or punctuation; `12bis` is two words."""
    return re.findall(r"\d+|[^\W\d_]+", fold(text))


def in_full(word: str) -> str:
    return _IN_FULL.get(word, word)


def searchable(text: str) -> str:
    """Each word as written and in full, with a space on both sides."""
    found = dict.fromkeys(form for word in words(text) for form in (word, in_full(word)))
    return f" {' '.join(found)} "


def telling(typed: list[str]) -> list[str]:
    """Without the small words that people add and drop."""
    return [word for word in typed if word not in _LINKS]


def house(number: str, suffix: str = "") -> str:
    """`00012` and `BIS` give `12 bis`. Address bases number a place with no number 99999."""
    if padded := re.fullmatch(r"0*(\d+)(?:[.,]0+)?", number):
        number = padded[1]
    elif joined := re.fullmatch(r"0*(\d+) ?([A-Za-z]+)", number):
        number, suffix = joined[1], suffix or joined[2]
    if number in ("", "99999"):
        return ""
    return f"{number} {suffix.lower() if suffix.lower() in _REPEATS else suffix.upper()}".strip()


def split(address: str) -> tuple[str, str]:
    """The house number that an address starts with, if any, and the rest."""
    found = _NUMBERED.fullmatch(address)
    return (house(found[1], found[2] or ""), found[3]) if found else ("", address)


def readings(typed: list[str]) -> list[tuple[str, list[str]]]:
    """Each way to take a house number out of these words: `8 rue du 11 Novembre` has two."""
    found = []
    for place, word in enumerate(typed):
        if word.isdecimal() and len(word) < 5:
            rest = typed[:place] + typed[place + 1 :]
            near = [each for each in rest[place : place + 1] if re.fullmatch(_SUFFIX, each)]
            suffix = next(iter(near + [each for each in rest if each in _REPEATS]), "")
            if suffix:
                rest.remove(suffix)
            found.append((house(word, suffix), rest))
    return found
