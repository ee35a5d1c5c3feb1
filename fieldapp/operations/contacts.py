"""How long each team has been on its task, and when it was last heard from."""

from collections.abc import Iterable
from typing import NamedTuple

from fieldapp.doctrine.statuses import Move
from fieldapp.doctrine.text import fold
from fieldapp.journal.memory import remembered
from fieldapp.journal.spans import FOREVER
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import statuses, teams
from fieldapp.operations.teams import Job, Standing


class Timers(NamedTuple):
    on_task: int | None  # since when
    heard: int | None
    status: Move | None


def made(tx: Transaction, team_id: str) -> None:
    says = {"action": "contact.made", "team": tx.get("team", team_id)["name"]}
    tx.create("contact", {"team": team_id}, says)


def timers(state: State, standings: Iterable[Standing]) -> dict[str, Timers]:
    """By team id."""
    senders = _senders(state)
    return {each.team["id"]: _timers(state, each, senders) for each in standings}


def timers_on(state: State, worksite: Record) -> dict[str, Timers]:
    """Those of the teams that are on a worksite."""
    there = state.records(
        """SELECT t.data FROM engagements JOIN teams t ON t.id = team
        WHERE worksite = ? AND +until = ?""",
        [worksite["id"], FOREVER],
    )
    return timers(state, [teams.standing_of(state, team) for team in there]) if there else {}


def _timers(state: State, standing: Standing, senders: dict[str, int]) -> Timers:
    team_id = standing.team["id"]
    signs = [
        senders.get(fold(standing.team["name"])),
        _own_sign(state, team_id),
        _sign_from_its_worksite(state, team_id),
    ]
    return Timers(
        min((_task_start(state, team_id, job) for job in standing.jobs), default=None),
        max(filter(None, signs), default=None),
        statuses.latest(state, team_id),
    )


def _task_start(state: State, team_id: str, job: Job) -> int:
    """A change of level on one worksite is the same task."""
    since = job.since
    for start, end in state.rows(
        "SELECT since, until FROM engagements WHERE worksite = ? AND +team = ? ORDER BY since DESC",
        [job.worksite, team_id],
    ):
        if start < since <= end:
            since = start
    return since


@remembered
def _senders(state: State) -> dict[str, int]:
    """When each call sign last sent a message."""
    rows = state.rows(
        """SELECT json_extract(data, '$.values.sender'), max(at) FROM issues
        WHERE series = 'messages' AND NOT withdrawn GROUP BY 1 ORDER BY 2"""
    )
    return {fold(sender): at for sender, at in rows if sender}


def _own_sign(state: State, team_id: str) -> int | None:
    at: int | None = state.value(
        """SELECT max(at) FROM (
            SELECT at, withdrawn FROM statuses WHERE team = :team
            UNION ALL SELECT at, withdrawn FROM contacts WHERE team = :team
            UNION ALL SELECT at, withdrawn FROM steps
            WHERE team = :team AND json_extract(data, '$.type') != 'released'
        ) WHERE NOT withdrawn""",
        {"team": team_id},
    )
    return at


def _sign_from_its_worksite(state: State, team_id: str) -> int | None:
    """A mark made where it was the only team. With two there, one could be silent unnoticed."""
    at: int | None = state.value(
        """SELECT max(at) FROM engagements e CROSS JOIN marks m ON m.worksite = e.worksite
        WHERE e.team = :team AND at >= e.since AND at < e.until AND NOT withdrawn
        AND NOT EXISTS (SELECT 1 FROM engagements other WHERE other.worksite = e.worksite
            AND other.team != :team AND at >= other.since AND at < other.until)""",
        {"team": team_id},
    )
    return at
