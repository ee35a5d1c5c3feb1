"""Instants are whole seconds since 1970 in UTC; people read and type them in a time zone."""

from datetime import UTC, datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from fieldapp.language import _, language
from fieldapp.refusal import Refusal

MINUTE = 60
HOUR = 3600
_YEARS = range(1990, 2200)
_MONTHS = {
    "fr": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
}


@cache
def zone_names() -> list[str]:
    return sorted(available_timezones() - {"Factory", "localtime"})


def read_zone(name: str) -> str:
    """The zone's official name, whatever its case as typed."""
    for known in zone_names():
        if known.casefold() == name.strip().casefold():
            return known
    raise Refusal(
        _("“%(name)s” is not a time zone. Use a name such as Europe/Paris.", name=name), "timezone"
    )


def local(at: int, zone: str) -> datetime:
    return datetime.fromtimestamp(at, ZoneInfo(zone))


def is_repeated(moment: datetime) -> bool:
    """Whether the clocks show this time twice, on the night they go back."""
    return moment.replace(fold=0).timestamp() < moment.replace(fold=1).timestamp()


def read_time(text: str, zone: str, fold: int | None = None) -> int:
    """Read `2026-12-21T14:05`, local unless it has an offset. `fold` picks a repeated time."""
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        raise Refusal(
            _("“%(text)s” is not a date and time. Write it as 2026-12-21 14:05.", text=text)
        ) from None
    if moment.year not in _YEARS:
        raise Refusal(_("The year %(year)s cannot be right.", year=moment.year))
    if moment.tzinfo is None:
        moment = _placed(moment, zone, fold)
    return int(moment.timestamp())


def _placed(wall: datetime, zone: str, fold: int | None) -> datetime:
    moment = wall.replace(tzinfo=ZoneInfo(zone), fold=fold or 0)
    if local(int(moment.timestamp()), zone).replace(tzinfo=None) != wall.replace(microsecond=0):
        raise Refusal(_("That time does not exist: the clocks went forward that night."))
    if fold is None and is_repeated(moment):
        raise Refusal(
            _(
                "That time comes twice, as the clocks go back. Say which: %(first)s or %(second)s.",
                first=_offset(moment),
                second=_offset(moment.replace(fold=1)),
            )
        )
    return moment


def next_minute(at: int) -> int:
    """The first whole minute after `at`: a period that ends there still includes `at`."""
    return at - at % MINUTE + MINUTE


def show_day(at: int, zone: str) -> str:
    moment = local(at, zone)
    return f"{moment.day} {_MONTHS[language()].split()[moment.month - 1]}"


def show_date(at: int, zone: str) -> str:
    return f"{show_day(at, zone)} {local(at, zone).year}"


def show_clock(at: int, zone: str) -> str:
    moment = local(at, zone)
    return f"{moment:%H:%M} ({_offset(moment)})" if is_repeated(moment) else f"{moment:%H:%M}"


def show_time(at: int, zone: str) -> str:
    """`21 déc. 2026 14:05`: no reader can take the day for the month."""
    return f"{show_date(at, zone)} {show_clock(at, zone)}"


def iso_time(at: int, zone: str | None = None) -> str:
    return (local(at, zone) if zone else datetime.fromtimestamp(at, UTC)).isoformat()


def _offset(moment: datetime) -> str:
    offset = f"{moment:%z}"
    return f"UTC{offset[:3]}:{offset[3:5]}"
