"""The statuses that teams and vehicles give."""

from collections import defaultdict
from collections.abc import Iterable

from fieldapp.doctrine import statuses
from fieldapp.doctrine.statuses import Move
from fieldapp.journal.spans import FOREVER
from fieldapp.journal.state import Record, State, among
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import teams
from fieldapp.refusal import Refusal

_MOVES = f"code IN {statuses.MOVES}"


def give(tx: Transaction, team_id: str, code: int) -> None:
    """The team's state follows, unless it is on a worksite: no status takes it off one."""
    if code not in statuses.LABELS:
        raise Refusal(_("A status is from 1 to 9, or 49."))
    team = tx.get("team", team_id)
    for table in ("statuses", "postings"):
        latest = f"SELECT coalesce(max(at), 0) FROM {table} WHERE team = ? AND NOT withdrawn"
        tx.follow(tx.value(latest, [team_id]))
    standing = teams.standing_of(tx, team, tx.at + 1)
    stated = statuses.state_after(code, standing.stated, _has_come(tx, team_id))
    says = {"action": "status.given", "team": team["name"], "status": code}
    tx.create("status", {"team": team_id, "code": code}, says)
    if stated != standing.stated and not standing.jobs:
        teams.post(tx, team, {"type": "state", "state": stated})


def _has_come(tx: Transaction, team_id: str) -> bool:
    return bool(
        tx.value(
            """SELECT 1 FROM statuses WHERE team = :team AND +code = 2 AND at <= :at
            AND NOT withdrawn
            UNION ALL SELECT 1 FROM engagements WHERE team = :team AND since <= :at""",
            {"team": team_id, "at": tx.at},
        )
    )


def arrivals(state: State) -> list[Record]:
    """Each team's first status 2, earliest first: `team` (its id), `name` and `at`."""
    rows = state.rows(
        """SELECT team, json_extract(t.data, '$.name'), min(s.at)
        FROM statuses s JOIN teams t ON t.id = team
        WHERE code = 2 AND NOT s.withdrawn AND NOT t.withdrawn GROUP BY team ORDER BY 3, 2"""
    )
    return [{"team": team, "name": name, "at": at} for team, name, at in rows]


def first_arrival(state: State) -> int | None:
    at: int | None = state.value("SELECT min(at) FROM statuses WHERE code = 2 AND NOT withdrawn")
    return at


def latest(state: State, team_id: str, codes: Iterable[int] = statuses.LABELS) -> Move | None:
    wanted, parameters = among("+code", codes)
    rows = state.rows(
        f"""SELECT at, code FROM statuses WHERE team = ? AND {wanted} AND NOT withdrawn
        ORDER BY at DESC, clock DESC, id DESC LIMIT 1""",
        [team_id, *parameters],
    )
    return Move(*rows[0]) if rows else None


def moves(state: State, team_ids: Iterable[str]) -> defaultdict[str, list[Move]]:
    found = defaultdict(list)
    wanted, parameters = among("team", team_ids)
    for team, at, code in state.rows(
        f"""SELECT team, at, code FROM statuses WHERE {wanted} AND +{_MOVES} AND NOT withdrawn
        ORDER BY at, clock, id""",
        parameters,
    ):
        found[team].append(Move(at, code))
    return found


def anyone_on_scene(state: State) -> bool:
    """Whether a team is on a worksite, or is present and has given no status that says not."""
    last = "AND NOT withdrawn ORDER BY at DESC, clock DESC, id DESC LIMIT 1"
    return bool(
        state.value(
            f"""SELECT 1 FROM teams t WHERE NOT withdrawn AND (
                EXISTS (SELECT 1 FROM engagements WHERE team = t.id AND until = ?)
                OR (SELECT state FROM postings WHERE team = t.id AND type = 'state' {last})
                    IN ('available', 'resting')
                AND coalesce((SELECT code FROM statuses WHERE team = t.id AND +{_MOVES} {last}), 2)
                    IN (1, 2)
            ) LIMIT 1""",
            [FOREVER],
        )
    )
