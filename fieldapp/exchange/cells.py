"""Codes, counts, choices and times as people type them in a table."""

import re
from collections.abc import Mapping
from datetime import date, timedelta

from fieldapp.doctrine import times
from fieldapp.doctrine.codes import Code, read_code
from fieldapp.doctrine.text import fold, shortened
from fieldapp.exchange.meanings import plain
from fieldapp.language import _
from fieldapp.refusal import Refusal

_TEAM_CODE = re.compile(r"(?:([a-z]{1,2})[ -]+)?([a-z0-9]{1,12})[ -]+([0-9]{4,6}) ?([a-z]{0,2})")
_COUNT = re.compile(r"([0-9]{1,9})(?:[.,]0+)? ?(?:ans?|years?|pers\w*\.?|people|sp)?")
_DAY_FIRST = re.compile(r"([0-9]{1,2})[/.-]([0-9]{1,2})[/.-]([0-9]{4}|[0-9]{2})\b")
_YEAR_FIRST = re.compile(r"([0-9]{4})[/-]([0-9]{1,2})[/-]([0-9]{1,2})")
_IN_WORDS = re.compile(
    r"(?:[a-z]{3,9}[.,]? )?([0-9]{1,2})(?:er)?[ -]([a-z]{3,9})\.?[ -]([0-9]{2,4})(.*)"
)
_MONTHS = (
    *(("jan",), ("fev", "feb"), ("mar",), ("avr", "apr"), ("mai", "may"), ("juin", "jun")),
    *(("juil", "jul"), ("aou", "aug"), ("sep",), ("oct",), ("nov",), ("dec",)),
)
_CLOCK = re.compile(r"([0-9]{1,2}) ?(?:h ?([0-9]{2})?|:([0-9]{2})(?::([0-9]{2}))?) ?([ap]m)?")
_OFFSET = re.compile(r"[0-9]{4}-.*:.*(Z|[+-][0-9]{2}(:?[0-9]{2})?)")


def code_in(text: str) -> Code | None:
    bare = re.sub(r"^(chantier|worksite) (no? ?°? ?(?=[a-z]+\W))?", "", fold(text))
    if code := read_code(re.sub(r"(?<=[a-z])[./]", "-", bare)):
        return code
    match = _TEAM_CODE.fullmatch(bare)
    if not match or not int(match[3]):
        return None
    return Code((match[1] or "").upper(), int(match[3]), match[4], match[2].upper())


def count(text: str | None, label: str, highest: int) -> int | None:
    if is_blank(text):
        return None
    match = _COUNT.fullmatch(fold(text or ""))
    if not match or int(match[1]) > highest:
        raise Refusal(
            _(
                "%(label)s must be a whole number from 0 to %(highest)s, not “%(text)s”.",
                label=label,
                highest=highest,
                text=shortened(text or ""),
            )
        )
    return int(match[1])


def is_blank(text: str | None) -> bool:
    return fold(text or "") in ("", "?", "-", "–", "—", "nc", "inconnu", "inconnue", "unknown")


def is_total(text: str | None) -> bool:
    return fold(text or "").rstrip(" :") in ("total", "totaux")


def is_yes(value: object) -> bool:
    return fold(str(value)) in ("true", "vrai", "yes", "oui", "1")


def choice(text: str, spellings: Mapping[str, str]) -> str | None:
    """`spellings` gives each value's other names, without case, accents or spaces."""
    typed = plain(text)
    known = (key for key, names in spellings.items() if typed in (plain(key), *names.split()))
    return next(known, None)


def strict_choice(text: str | None, label: object, spellings: Mapping[str, str]) -> str | None:
    found = choice(text or "", spellings)
    if found is None and not is_blank(text):
        raise Refusal(
            _(
                "%(label)s cannot be “%(text)s”. Write one of: %(known)s",
                label=label,
                text=shortened(text or ""),
                known=", ".join(spellings),
            )
        )
    return found


def in_figures(text: str) -> str:
    """A date whose month is in words, such as `lundi 21 déc. 2026`, as day/month/year."""
    match = _IN_WORDS.match(fold(text))
    months = [n for n, names in enumerate(_MONTHS, 1) if match and match[2].startswith(names)]
    return f"{match[1]}/{months[0]}/{match[3]}{match[4]}" if match and months else text


def has_day(text: str) -> bool:
    return bool(_DAY_FIRST.match(text) or _YEAR_FIRST.match(text))


def instant(text: str, zone: str, latest: int) -> int:
    """A day-first or ISO date with a time. A time alone is the last such one before `latest`."""
    if _OFFSET.fullmatch(text):
        return times.read_time(text, zone)
    dated = _YEAR_FIRST.match(text) or _DAY_FIRST.match(text)
    clock = _CLOCK.fullmatch(fold(text[dated.end() if dated else 0 :]).lstrip("ta,- "))
    if not clock:
        raise _not_a_time(text)
    hour = int(clock[1]) % 12 + 12 * (clock[5] == "pm") if clock[5] else int(clock[1])
    wall = f"{hour:02}:{clock[2] or clock[3] or '00'}:{clock[4] or '00'}"
    if hour > 23 or max(wall[3:5], wall[6:]) > "59":
        raise _not_a_time(text)
    if dated:
        return times.read_time(f"{_day(dated, text)}T{wall}", zone)
    end = times.local(latest, zone)
    return times.read_time(f"{end.date() - timedelta(wall > f'{end:%H:%M:%S}')}T{wall}", zone)


def _day(match: re.Match[str], text: str) -> date:
    year, month, day = map(int, match.groups()[:: 1 if match.re is _YEAR_FIRST else -1])
    try:
        return date(year + 2000 * (year < 100), month, day)
    except ValueError:
        raise _not_a_time(text) from None


def _not_a_time(text: str) -> Refusal:
    return Refusal(
        _(
            "“%(text)s” is not a date and time. Write the day first, as in 21/12/2026 14h05.",
            text=shortened(text),
        )
    )
