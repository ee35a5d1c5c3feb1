"""A typed line: who speaks, then codes and free words in any order."""

import re
from dataclasses import dataclass, field

from fieldapp.doctrine.quebec.codes import AT_STATION, CODES, OWN_STATE, SERVICES, tens
from fieldapp.doctrine.quebec.units import COMMAND_POST
from fieldapp.doctrine.text import clean
from fieldapp.language import _
from fieldapp.refusal import Refusal

LONGEST = 500
_CALL = re.compile(r"centrale\b(?P<to> (?:aux?|[àa] la)\b)?[ ,]*", re.I)
_UNIT = re.compile(
    r"(?P<link>(?:[ ,&+]|\bet\b)*)(?:(?P<post>p\.? ?c\b\.?)|caserne (?P<station>[0-9]{1,3})"
    r"|(?:unit[ée]s? )?(?P<number>[1-9][0-9]{2,3}))(?![\w-])",
    re.I,
)
_CODE = re.compile(
    r"(?<![\w-])(?:10 ?- ?(?P<ten>[0-9]{1,3})(?P<home>(?<=17)[ ,]*(?:[àa] la )?caserne)?"
    r"|code ?(?P<named>60|99|rouge))(?![\w-])",
    re.I,
)
_NUMBERS = r"[0-9]{3,4}\b(?:(?:[ ,&/+;]|\b(?:et|du|des?|les?|la|l['’]unit[ée])\b)+[0-9]{3,4}\b)*"
EXCEPTION = re.compile(
    r"\b(?:(?:[àa] l['’])?exception|sauf|except[ée]?)\b"
    rf"(?: (?:des?|du|les?|la|l['’]unit[ée]|unit[ée]s?)\b)* ?(?P<units>{_NUMBERS})?",
    re.I,
)


@dataclass(frozen=True)
class Line:
    units: tuple[str, ...]  # "263", "P. C." or "caserne 48"
    codes: tuple[str, ...]  # keys of CODES
    rest: str = ""
    to_units: bool = False  # typed as "Centrale au 203…"
    typed: tuple[str, ...] = field(default=(), compare=False)  # codes and words, in order

    @property
    def pieces(self) -> tuple[str, ...]:
        return self.typed or (*self.codes, *filter(None, [self.rest]))

    @property
    def reported(self) -> set[str]:
        """The codes that tell of an outside service: both of `10-34 10-16`, as it leaves."""
        found: set[str] = set()
        services: set[str] = set()
        for code in (each for each in self.pieces if each in CODES):
            if services and code in tens(5, 16, 17):
                found |= {*services, code}
            services = {*services, code} if code in SERVICES else set()
        return found


def read_line(text: str) -> Line:
    if len(text) > LONGEST:
        raise Refusal(_("A radio line holds at most %(limit)s characters.", limit=LONGEST), "line")
    text = re.sub("[‐‑‒–−]", "-", " ".join(clean(text).split())).strip("«» ")
    call = _CALL.match(text)
    units, body = _read_units(text[call.end() :] if call else text)
    pieces = _read_pieces("code rouge" if body.strip(" ,!").lower() == "rouge" else body)
    codes = tuple(dict.fromkeys(each for each in pieces if each in CODES))
    rest = ", ".join(each for each in pieces if each not in CODES)
    line = Line(units, codes, rest, bool(call and call["to"]), pieces)
    if not codes:
        _refuse_run_together(text)
        raise Refusal(_("There is no code in this line. Type it as in 263 10-17."), "line")
    if not any(CODES[code].alert for code in codes):
        _check(line)
    return line


def _read_units(text: str) -> tuple[tuple[str, ...], str]:
    found: list[re.Match[str]] = []
    while unit := _UNIT.match(text, found[-1].end() if found else 0):
        found.append(unit)
    body = text[found[-1].end() if found else 0 :].lstrip(" ,")
    for unit in found[1:]:
        if unit["number"] and not unit["link"].strip():
            _refuse_run_together(unit["number"])
    if len(found) > 1 and found[-1]["number"] and not found[-1]["link"].strip(" ,"):
        words_follow = not re.match(r"$|pour\b|sauf\b|[àa] l['’]ex|rouge$", body, re.I)
        if words_follow and not _CODE.match(body):
            message = _(
                "%(number)s could be a unit or part of the message. "
                "Put the code right after the units.",
                number=found[-1]["number"],
            )
            raise Refusal(message, "line")
    return tuple(dict.fromkeys(map(_unit_name, found))), body


def _unit_name(unit: re.Match[str]) -> str:
    if unit["station"]:
        return f"caserne {int(unit['station'])}"
    return unit["number"] or COMMAND_POST


def _read_pieces(body: str) -> tuple[str, ...]:
    pieces, start = [], 0
    for found in _CODE.finditer(body):
        pieces += [_trimmed(body[start : found.start()]), _code(found)]
        start = found.end()
    return tuple(filter(None, [*pieces, _trimmed(body[start:])]))


def _trimmed(words: str) -> str:
    return re.sub(r"(?:^|[ ,]+)et$", "", words.strip(" ,;&?!").lstrip(". "))


def _code(found: re.Match[str]) -> str:
    code = f"Code {found['named'].lower()}" if found["named"] else tens(int(found["ten"]))[0]
    if code not in CODES or code == "10-24":
        raise Refusal(_("%(code)s is not a code in use in the guide.", code=code), "line")
    return AT_STATION if found["home"] and code == "10-17" else code


def _refuse_run_together(text: str) -> None:
    for found in re.finditer(r"\b10[ .]?([0-9]{1,3})\b", text):
        if (code := tens(int(found[1]))[0]) in CODES:
            message = _(
                "“%(typed)s” could be a unit or the code %(code)s. "
                "Type a code with its hyphen, and a comma between units.",
                typed=found[0],
                code=code,
            )
            raise Refusal(message, "line")


def _check(line: Line) -> None:
    for piece in line.pieces:
        if re.fullmatch(_NUMBERS, piece):
            _refuse_run_together(piece)
            message = _(
                "“%(typed)s” comes after a code. Type the units first, and one message to a line.",
                typed=piece,
            )
            raise Refusal(message, "line")
    own = [code for code in line.codes if code in OWN_STATE and code not in line.reported]
    if own and not set(line.units) - {COMMAND_POST}:
        message = _(
            "%(code)s needs the number of a unit before it, of three or four digits.", code=own[0]
        )
        raise Refusal(message, "line")
    releases = {"10-19", "10-22"} & set(line.codes)
    if releases and any(not found["units"] for found in EXCEPTION.finditer(line.rest)):
        raise Refusal(_("Give the numbers of the units that stay, as in “sauf 258”."), "line")
