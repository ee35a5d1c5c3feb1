"""A worksite closed over someone marked elsewhere, and a team at work in two places."""

from collections.abc import Iterator
from functools import partial

from fieldapp.journal import alarms
from fieldapp.journal.entry import Entry
from fieldapp.journal.memory import remembered_rows
from fieldapp.journal.spans import FOREVER
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import work
from fieldapp.operations.disputes import LIVES, Dispute, Remedy, Side, common


def closed_too_soon(state: State) -> Iterator[Dispute]:
    for worksite in state.records("SELECT data FROM worksites WHERE doubted > ''"):
        closing = state.peek("step", worksite["doubted"])
        if worksite["withdrawn"] or not closing:
            continue
        close = Remedy("close", _("Nobody is left: close it"), partial(_close, worksite=worksite))
        unseen = alarms.unseen(state, worksite, closing)
        yield Dispute(
            f"closing/{worksite['id']}",
            _("%(code)s was closed without knowing this", code=worksite["code"]),
            [common.side(closing, _("Closed")), *(_alarm_side(state, each) for each in unseen)],
            [
                Remedy("open", _("Keep searching"), partial(_keep_open, worksite=worksite)),
                *([] if worksite["trapped"] else [close]),
            ],
            note=_("It stays open until this is settled."),
            worksites=[worksite["id"]],
            rank=LIVES,
            facts=alarms.every(state, worksite),
        )


def _alarm_side(state: State, alarm: alarms.Alarm) -> Side:
    text = {
        "possible": _("Possible victims were marked"),
        "missing": _("People missing: %(num)s", num=alarm.people),
        "reopened": _("Reopened"),
    }[alarm.type]
    author = state.value(
        "SELECT json_extract(body, '$.author') FROM journal WHERE record = ? AND clock = ?",
        [alarm.record, alarm.clock],
    )
    return Side(text, author or "", alarm.at, shown=True)


def _keep_open(tx: Transaction, worksite: Record) -> None:
    tx.follow(worksite["latest"])
    says = {"action": "settled.open", "code": worksite["code"]}
    tx.create("step", {"worksite": worksite["id"], "type": "reopened"}, says)


def _close(tx: Transaction, worksite: Record) -> None:
    work.close(tx, worksite["id"])


def in_two_places(state: State) -> Iterator[Dispute]:
    for (team_id,) in remembered_rows(
        state,
        """SELECT team FROM engagements WHERE until = ? AND completed IS NULL
        GROUP BY team HAVING count(DISTINCT worksite) > 1""",
        FOREVER,
    ):
        team, steps = state.peek("team", team_id), _assignments(state, team_id)
        unsplit = [each for each in steps[1:] if not each.get("split")]
        if not team or not unsplit or len({_writer(state, each) for each in steps}) < 2:
            continue
        split = partial(_split, team=team, steps=unsplit)
        yield Dispute(
            f"places/{team_id}",
            _("%(team)s is at work in two places", team=team["name"]),
            [_job_side(state, team, each, steps) for each in steps],
            [Remedy("split", _("It is split between them"), split)],
            note=_("Saying where it is releases it from the other worksite."),
            worksites=[each["worksite"] for each in steps],
        )


def _assignments(state: State, team_id: str) -> list[Record]:
    return state.records(
        """SELECT s.data FROM engagements e JOIN steps s
            ON s.worksite = e.worksite AND s.team = e.team AND s.at = e.since
        WHERE e.team = ? AND until = ? AND completed IS NULL AND NOT s.withdrawn
            AND json_extract(s.data, '$.type') = 'assigned' ORDER BY s.clock, s.id""",
        [team_id, FOREVER],
    )


def _writer(state: State, step: Record) -> str:
    body = state.value("SELECT body FROM journal WHERE record = ? ORDER BY clock", [step["id"]])
    return Entry.read(body).writer


def _job_side(state: State, team: Record, step: Record, steps: list[Record]) -> Side:
    def stay(tx: Transaction) -> None:
        common.say(tx, "team.here", team=team["name"], code=code)
        for other in sorted({each["worksite"] for each in steps} - {step["worksite"]}):
            work.release(tx, other, team["id"])

    code = state.get("worksite", step["worksite"])["code"]
    text = f"{code} · {_('ASR')} {step['level']}"
    return common.side(step, text, Remedy(step["id"], _("It is here"), stay))


def _split(tx: Transaction, team: Record, steps: list[Record]) -> None:
    common.say(tx, "team.split", team=team["name"])
    for step in steps:
        tx.update("step", step["id"], {"split": True})


FINDERS = [closed_too_soon, in_two_places]
