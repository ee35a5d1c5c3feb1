"""What the record knows of the Belgian report's boxes."""

from collections import Counter
from typing import NamedTuple

from fieldapp.doctrine.statuses import DEPARTED
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.operations import register, sectors, statuses, teams

_READY_AGAIN = "(7, 9)"  # available by radio, back at station
_TO_HOSPITAL = ("ambulance", "helicopter", "hospital", "field_hospital")
_STAYED = ("family", "medical_team")
_CONTROLLED = ("controlled", "main_out", "out")
_RESCUE_TEAM = "3"  # in table 5


class Casualties(NamedTuple):
    grid: Values
    untriaged: int  # in no row of the grid
    unplaced: int  # counted as treated on scene, for want of knowing better


def addresses(state: State) -> list[Values]:
    found = state.records("SELECT data FROM worksites WHERE NOT withdrawn ORDER BY code_order")
    return [{"address": each} for each in dict.fromkeys(w.get("address") for w in found) if each]


def times(state: State) -> Values:
    first = next(iter(statuses.arrivals(state)), {})
    return {
        "alert_at": state.incident.get("event_at"),
        "departed_at": state.value(
            """SELECT min(s.at) FROM statuses s JOIN teams t ON t.id = team
            WHERE code = ? AND NOT s.withdrawn AND NOT t.withdrawn""",
            [DEPARTED],
        ),
        "arrived_at": first.get("at"),
        "controlled_at": _under_control(state),
        "available_at": _ready_again(state, first) if first else None,
    }


def _under_control(state: State) -> int | None:
    """The first of the messages that have said so, if none has said otherwise since."""
    since = None
    for message in state.find("issue", form="msg-fire-report", subject="incident"):
        if phase := message["values"].get("fire_phase"):
            since = (since or message["at"]) if phase in _CONTROLLED else None
    return since


def _ready_again(state: State, arrival: Record) -> int | None:
    """The first such status since the team was last on scene."""
    at: int | None = state.value(
        f"""SELECT min(at) FROM statuses WHERE team = :team AND code IN {_READY_AGAIN}
        AND NOT withdrawn AND at >= (
            SELECT max(at) FROM statuses WHERE team = :team AND code = 2 AND NOT withdrawn)""",
        {"team": arrival["team"]},
    )
    return at


def _used(state: State) -> list[teams.Standing]:
    """Every team and vehicle but those that are only expected and have not set out."""
    return [
        each
        for each in teams.standings(state)
        if each.state != "expected" or statuses.latest(state, each.team["id"])
    ]


def means(state: State) -> Values:
    used = _used(state)
    rescuers = any(each.team.get("team_class") in ("heavy", "medium") for each in used)
    return {
        "vehicles": [{"name": each.team["name"]} for each in used if each.is_vehicle],
        "special_teams": [_RESCUE_TEAM] if rescuers else [],
    }


def strength(state: State) -> int | dict[str, int] | None:
    given = [each.team.get("strength") for each in _used(state)]
    known = sum(filter(None, given))
    return None if not known else {"at_least": known} if None in given else known


def rescued(state: State) -> int:
    return int(state.value("SELECT coalesce(sum(rescued), 0) FROM counts"))


def casualties(state: State) -> Casualties:
    lines = register.lines(state, sectors.WHOLE_INCIDENT)
    counted = Counter((_fate(line), _band(line.get("age"))) for line in lines)
    # The dead who have not been brought out have no line in the register yet.
    confirmed = state.value("SELECT coalesce(sum(dead), 0) FROM counts")
    removed = sum(line.get("alive") is False for line in lines)
    counted["dead", "unknown_age"] += max(confirmed - removed, 0)
    grid: Values = {}
    for (fate, band), people in counted.items():
        if fate and people:
            grid.setdefault(fate, {})[band] = people
    return Casualties(
        grid,
        untriaged=sum(not _fate(line) and not line.get("triage") for line in lines),
        unplaced=sum(_fate(e) == "treated" and e.get("handed_to") not in _STAYED for e in lines),
    )


def _fate(victim: Record) -> str | None:
    triage = victim.get("triage")
    if triage == "dcd":
        return "dead"
    if triage != "imp" and victim.get("handed_to") in _TO_HOSPITAL:
        return "hospital"
    return "treated" if triage in ("ua", "ur") else None


def _band(age: int | None) -> str:
    if age is None:
        return "unknown_age"
    return "under_15" if age < 15 else "from_15_to_60" if age <= 60 else "over_60"
