"""Teams: who they are, what state they are in and where they are, now or at a past time."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fieldapp.doctrine.text import fold
from fieldapp.journal.entry import Values
from fieldapp.journal.memory import remembered, remembered_rows
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import FOREVER
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import sectors
from fieldapp.refusal import Refusal

# "engaged" is never stored: a team is engaged while it is assigned to a worksite.
STATES = {
    "expected": N_("On the way"),
    "available": N_("Available"),
    "resting": N_("Resting"),
    "left": N_("Left"),
}
SHOWN_STATES = STATES | {"engaged": N_("Engaged")}
CLASSES = ("heavy", "medium", "other")
_OWN_FIELDS = ("name", "leader", "team_class", "strength")
_LAST_MOVE = """SELECT coalesce(max(at), 0) FROM (SELECT max(at) AS at FROM postings
    UNION SELECT max(iif(until = ?, since, until)) FROM engagements)"""


class Job(NamedTuple):
    worksite: str
    code: str
    level: int
    since: int


@dataclass
class Standing:
    team: Record
    stated: str | None = None  # None before the team was known
    sector: str | None = None
    jobs: list[Job] = field(default_factory=list)

    @property
    def state(self) -> str | None:
        return "engaged" if self.jobs else self.stated

    @property
    def is_vehicle(self) -> bool:
        return self.team.get("team_class") == "vehicle"

    @property
    def present(self) -> bool:
        return self.state not in (None, "expected", "left")


def standings(state: State, before: int = FOREVER) -> list[Standing]:
    """Every team just before an instant. Each is in one sector at most, so that sums hold."""
    [(last_move,)] = remembered_rows(state, _LAST_MOVE, FOREVER)
    return _standings(state, before if before <= last_move else FOREVER)


@remembered
def _standings(state: State, before: int) -> list[Standing]:
    return [standing_of(state, team, before) for team in _by_name(state)]


@remembered
def _by_name(state: State) -> list[Record]:
    return sorted(state.find("team"), key=lambda team: fold(team["name"]))


def standing_of(state: State, team: Record, before: int = FOREVER) -> Standing:
    standing = Standing(team)
    posted_at = 0
    for at, kind, stated, sector in state.rows(
        """SELECT at, type, state, sector FROM postings
        WHERE team = ? AND NOT withdrawn AND at < ? ORDER BY at, clock, id""",
        [team["id"], before],
    ):
        if kind == "state":
            standing.stated = stated
        else:
            standing.sector, posted_at = sector, at
    _place(state, standing, before, posted_at)
    return standing


def _place(state: State, standing: Standing, before: int, posted_at: int) -> None:
    """A team is where it works; failing that, where it last worked or was posted."""
    parameters = {"team": standing.team["id"], "before": before}
    for sector, *job in state.rows(
        """SELECT e.sector, worksite, code, level, since
        FROM engagements e JOIN worksites w ON w.id = worksite
        WHERE team = :team AND until >= :before AND since < :before ORDER BY since, code_order""",
        parameters,
    ):
        standing.sector = sector
        standing.jobs.append(Job(*job))
    if standing.jobs:
        return
    for sector, since in state.rows(
        """SELECT sector, since FROM engagements WHERE team = :team AND until < :before
        ORDER BY until DESC, since DESC, worksite LIMIT 1""",
        parameters,
    ):
        standing.stated = standing.stated or "available"
        if since >= posted_at:
            standing.sector = sector


def editable(state: State, team_id: str) -> Values:
    """`at` is when the change happens, so it does not start as the time of the team's creation."""
    standing = standing_of(state, state.get("team", team_id))
    return standing.team | {"state": standing.stated, "sector": standing.sector, "at": None}


def create(tx: Transaction, values: Values) -> str:
    """`values`: name, leader, team_class, strength, state (available if blank), sector."""
    _refuse_taken_name(tx, values["name"])
    says = {"action": "team.created", "team": values["name"]}
    team = tx.create("team", {key: values.get(key) for key in _OWN_FIELDS}, says)
    post(tx, team, {"type": "state", "state": values.get("state") or "available"})
    if values.get("sector"):
        post(tx, team, {"type": "sector", "sector": tx.get("sector", values["sector"])["id"]})
    return str(team["id"])


def change(tx: Transaction, team_id: str, changes: Values) -> None:
    own = {key: changes[key] for key in _OWN_FIELDS if key in changes}
    if "name" in own:
        _refuse_taken_name(tx, own["name"], team_id)
    before = tx.get("team", team_id)
    name = own.get("name") or before["name"]
    if before.get("undescribed"):
        own["undescribed"] = None  # an import knew only its name, and a roster may fill in the rest
    team = tx.update("team", team_id, own, {"action": "team.changed", "team": name})
    tx.follow(tx.value("SELECT coalesce(max(at), 0) FROM postings WHERE team = ?", [team_id]))
    if "state" in changes:
        _refuse_while_engaged(tx, team, changes["state"])
        says = {"action": "team.state", "team": name, "state": changes["state"]}
        post(tx, team, {"type": "state", "state": changes["state"]}, says)
    if "sector" in changes:
        where = sectors.label(tx.get("sector", changes["sector"])) if changes["sector"] else "–"
        says = {"action": "team.posted", "team": name, "sector": where}
        post(tx, team, {"type": "sector", "sector": changes["sector"]}, says)


def post(tx: Transaction, team: Record, posting: Values, says: Values | None = None) -> None:
    tx.create("posting", {"team": team["id"], **posting}, says)


def _refuse_while_engaged(tx: Transaction, team: Record, new_state: str) -> None:
    jobs = standing_of(tx, team, tx.at + 1).jobs
    if jobs and new_state != "available":
        raise Refusal(
            _(
                "%(team)s is on %(code)s. Release it there first.",
                team=team["name"],
                code=jobs[0].code,
            ),
            "state",
        )


def _refuse_taken_name(state: State, name: str, own_id: str | None = None) -> None:
    if any(
        fold(team["name"]) == fold(name) and team["id"] != own_id for team in state.find("team")
    ):
        raise Refusal(_("There is already a team called %(name)s.", name=name), "name")
