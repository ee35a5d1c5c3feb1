"""The details that a line still lacks, and what those given add to it."""

import re
from collections.abc import Mapping

from fieldapp.doctrine.quebec.codes import CODES, FROM_DISPATCH, SERVICES
from fieldapp.doctrine.quebec.details import ADDRESS, EXCEPT, WITH_LEVEL, WITH_POLICE, Detail
from fieldapp.doctrine.quebec.lines import EXCEPTION, Line
from fieldapp.doctrine.text import fold

Details = Mapping[str, str]
PAIRED = {"Code 60": WITH_POLICE, "Code 99": WITH_LEVEL}
# Code 60 is the reason for the police; a unit that asks for the address cannot give it.
_EXCUSED_BY = {"10-35": "Code 60", "10-16": "10-21"}
# Words that are no reason: the place, up to the next "pour", and who takes command.
_PLACE = re.compile(r"\bpour le [0-9].*?(?=\bpour\b|$)|[0-9]+ prend le p\.? ?c\.?", re.I)


def answer(detail: Detail, details: Details) -> str:
    given = " ".join(details.get(detail.key, "").split())
    return "" if detail.closed and given not in detail.choices else given


def from_dispatch(line: Line) -> bool:
    asks_position = line.codes == ("10-20",) and not line.rest
    return line.to_units or asks_position or set(line.codes) <= set(FROM_DISPATCH)


def partner(code: str, line: Line, details: Details) -> str:
    """The code that was given as a detail to go with Code 60 or Code 99."""
    detail = PAIRED.get(code)
    return answer(detail, details) if detail and not {*detail.choices} & {*line.codes} else ""


def all_codes(line: Line, details: Details) -> list[str]:
    return [each for code in line.codes for each in (partner(code, line, details), code) if each]


def kept_units(line: Line, details: Details) -> list[str]:
    """The units that a 10-22 does not free."""
    typed = [found["units"] or "" for found in EXCEPTION.finditer(line.rest)]
    numbers = re.findall(r"\b[0-9]{3,4}\b", " ".join([*typed, answer(EXCEPT, details)]))
    return list(dict.fromkeys(numbers))


def lacking(line: Line, details: Details) -> list[Detail]:
    """What the guide still requires. An answer may call for more: a spill, for its quantity."""
    if any(CODES[code].alert for code in line.codes):
        return []
    found = [each for code in line.codes for each in _lacking(code, line, details)]
    kept = answer(EXCEPT, details)
    if "10-22" in line.codes and kept and not kept_units(Line((), ()), details):
        found.append(EXCEPT)
    return list(dict.fromkeys(found))


def _lacking(code: str, line: Line, details: Details) -> list[Detail]:
    if code in PAIRED:
        return [] if {*PAIRED[code].choices} & {*all_codes(line, details)} else [PAIRED[code]]
    if code in line.reported or (line.to_units and code not in FROM_DISPATCH):
        return []
    if _EXCUSED_BY.get(code) in line.codes:
        return []
    required = [each for each in CODES[code].details if each.required]
    always = [each for each in required if not each.when]
    given = {each.key: answer(each, details) for each in required}
    if len(always) == 1 and not always[0].closed and not given[always[0].key]:
        given[always[0].key] = _typed_answer(code, always[0], line)
    if given.get("injured") == "0":
        given["condition"] = "none"
    return [
        each
        for each in required
        if not given[each.key] and (not each.when or each.when[1] in fold(given[each.when[0]]))
    ]


def _typed_answer(code: str, detail: Detail, line: Line) -> str:
    """The line's own words answer a code's one question. Each service takes those after it."""
    words = line.rest
    if len([each for each in line.codes if _asks(each)]) > 1:
        after = line.pieces[line.pieces.index(code) + 1 :]
        words = after[0] if after and after[0] not in CODES else ""
    if detail != ADDRESS:
        words = _PLACE.sub("", EXCEPTION.sub("", words))
    return words if re.search(r"\w", words) else ""


def _asks(code: str) -> bool:
    asks = any(each.required for each in CODES[code].details)
    return code in SERVICES or (asks and code not in PAIRED)
