"""When the sun rises and sets, for a clear horizon at sea level."""

from collections.abc import Callable
from datetime import date, datetime, time
from typing import NamedTuple
from zoneinfo import ZoneInfo

from astral import Observer, sun

from fieldapp.doctrine.positions import Position


class Daylight(NamedTuple):
    """Instants to the nearest minute; None if it does not happen on that calendar day."""

    sunrise: int | None
    sunset: int | None
    up_at_midday: bool


def daylight(position: Position, day: date, zone: str) -> Daylight:
    observer, local = Observer(position.lat, position.lon), ZoneInfo(zone)

    def instant(event: Callable[..., datetime]) -> int | None:
        try:
            return round(event(observer, day, local).timestamp() / 60) * 60
        except ValueError:
            return None

    # The disc's upper edge shows while its centre is still 0.833° below the horizon.
    height = sun.elevation(observer, datetime.combine(day, time(12), local), with_refraction=False)
    return Daylight(instant(sun.sunrise), instant(sun.sunset), height > -0.833)
