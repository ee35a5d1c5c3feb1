"""The messages that are owed, and those that went late. Nothing here is stored."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fieldapp.doctrine import deadlines
from fieldapp.doctrine.deadlines import Late, Sent, Watch
from fieldapp.doctrine.statuses import arrival
from fieldapp.journal.memory import remembered
from fieldapp.journal.spans import FOREVER
from fieldapp.journal.state import Record, State, among
from fieldapp.operations import statuses
from fieldapp.operations.subjects import INCIDENT, Subject


class Deadline(NamedTuple):
    subject: Subject
    label: str  # the worksite's code; empty for the incident
    kind: str
    due: int
    state: str = "waiting"

    def seen_at(self, now: int) -> "Deadline":
        return self._replace(state=deadlines.state(self.due, now))


class Outlook(NamedTuple):
    """What holds until the record changes, whatever the time."""

    owed: list[Deadline]  # soonest first
    on_the_way: dict[str, str]  # the code of each worksite whose teams have not arrived, by id

    @property
    def dues(self) -> list[int]:
        return [each.due for each in self.owed]

    def late(self, now: int) -> int:
        return sum(each.due < now for each in self.owed)

    def owed_by(self, subject_id: str) -> list[Deadline]:
        return [each for each in self.owed if each.subject.id == subject_id]


def pending(state: State, now: int) -> list[Deadline]:
    """Soonest first."""
    return [each.seen_at(now) for each in outlook(state).owed]


@remembered
def outlook(state: State) -> Outlook:
    found = Outlook([], {})
    if state.incident.get("closed"):
        return found
    for subject, label, watch in _running(state):
        dues = deadlines.owed(watch, _sent(state, subject, watch.since))
        found.owed.extend(Deadline(subject, label, kind, due) for kind, due in dues.items())
        if not dues:
            found.on_the_way[subject.id] = label
    found.owed.sort(key=lambda each: each.due)
    return found


def sent_late(state: State, subject: Subject) -> list[Late]:
    """Every deadline of this subject that was met late, oldest first."""
    watches = _watches(state, [subject.id])[subject.id] if subject.id else _incident(state)
    ends = [*(watch.since for watch in watches[1:]), FOREVER]
    return [
        late
        for watch, end in zip(watches, ends, strict=False)
        for late in deadlines.late(watch, _sent(state, subject, watch.since, end))
    ]


def lateness(state: State, issue: Record) -> list[Late]:
    """The deadlines that one sent message met late."""
    found = sent_late(state, Subject.of(issue)) if issue.get("meets") else []
    return [late for late in found if late.message.id == issue["id"]]


def _running(state: State) -> Iterator[tuple[Subject, str, Watch]]:
    for watch in _incident(state):
        if statuses.anyone_on_scene(state):
            yield INCIDENT, "", watch
    codes = dict(
        state.rows(
            """SELECT worksite, code FROM engagements CROSS JOIN worksites w ON w.id = worksite
            WHERE until = ? AND completed IS NULL ORDER BY code_order""",
            [FOREVER],
        )
    )
    watches = _watches(state, codes)
    for worksite_id, code in codes.items():
        yield Subject("worksite", worksite_id), code, watches[worksite_id][-1]


def _incident(state: State) -> list[Watch]:
    arrived = statuses.first_arrival(state)
    return [] if arrived is None else [Watch(arrived, FOREVER, arrived)]


def _watches(state: State, worksite_ids: Iterable[str]) -> defaultdict[str, list[Watch]]:
    wanted, parameters = among("worksite", worksite_ids)
    rows = state.rows(
        f"""SELECT worksite, team, since, coalesce(completed, until), completed
        FROM engagements WHERE {wanted}""",
        parameters,
    )
    moves = statuses.moves(state, {row[1] for row in rows})
    stints = defaultdict(list)
    for worksite_id, team, since, until, completed in rows:
        arrived = arrival(since, until, moves[team]) or completed
        stints[worksite_id].append(Watch(since, until, arrived))
    return defaultdict(list, {key: deadlines.joined(each) for key, each in stints.items()})


def _sent(state: State, subject: Subject, since: int, before: int = FOREVER) -> list[Sent]:
    rows = state.rows(
        """SELECT at, meets, id FROM issues
        WHERE subject = ? AND at >= ? AND at < ? AND +series = 'messages'
        AND meets IN ('ambiance', 'renseignement') AND NOT withdrawn ORDER BY at, clock, id""",
        [subject.key, since, before],
    )
    return [Sent(*row) for row in rows]
