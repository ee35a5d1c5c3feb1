"""One unit's state. Being available and being at the station are separate facts."""

from dataclasses import dataclass

from fieldapp.doctrine.quebec.codes import AT_STATION
from fieldapp.language import N_

STATES = {
    "en_route": N_("On the way to the call"),
    "on_scene": N_("At the scene"),
    "cancelled": N_("Assignment cancelled"),
    "available": N_("Available on the road"),
    "returning": N_("Returning, not available"),
    "station_unavailable": N_("At the station, not available"),
    "station": N_("At the station, available"),
    "out_of_service": N_("Out of service"),
    "cannot_respond": N_("Cannot take the call"),
}
RESPONDING = ("en_route", "on_scene")
_AWAY = {"10-16": "en_route", "10-17": "on_scene", "10-49": "returning"}
_UNAVAILABLE = {"10-27": "out_of_service", "10-41": "cannot_respond"}


@dataclass
class Unit:
    unit: str
    state: str = ""  # a key of STATES
    since: int = 0
    owes: tuple[str, ...] = ()  # the codes that it must give before the card can close
    off_air: bool = False
    at_station: bool = False

    @property
    def available(self) -> bool:
        return self.state in ("available", "station")

    def hear(self, code: str, at: int) -> None:
        if code in _AWAY:
            self.owes, self.at_station = ("10-5", AT_STATION), False
            self.become(_AWAY[code], at)
        elif code in _UNAVAILABLE:
            if self.owes and "10-5" not in self.owes:
                self.owes = ("10-5", *self.owes)
            self.become(_UNAVAILABLE[code], at)
        elif code == "10-5":
            self._settle(code)
            self.become("station" if self.at_station else "available", at)
        elif code == AT_STATION:
            self._settle(code)
            self.at_station = True
            if self.state not in _UNAVAILABLE.values():
                self.become("station" if self.available else "station_unavailable", at)
        elif code == "10-06":
            self.off_air = True
            self.become(self.state or "available", at)

    def become(self, state: str, at: int) -> None:
        if state != self.state:
            self.state, self.since = state, at

    def _settle(self, code: str) -> None:
        self.owes = tuple(each for each in self.owes if each != code)
