"""What the record already knows for a handover brief."""

from fieldapp.doctrine import times
from fieldapp.doctrine.deadlines import show_gap, show_length
from fieldapp.doctrine.speech import Part, as_text
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import (
    classification,
    command_chain,
    deadlines,
    overview,
    periods,
    places,
    requests,
    sectors,
    teams,
)
from fieldapp.operations.overview import Nameless

MOST_LINES = 60  # of each table
LAST_MESSAGES = 5


def known(state: State, now: int) -> Values:
    nameless = overview.nameless(state)
    lists = {
        "trapped": overview.trapped(state, MOST_LINES),
        "active": overview.active(state, MOST_LINES),
        "unattended": overview.unattended(state, MOST_LINES),
    }
    tables = {key: [_worksite(w, nameless) for w in head.rows] for key, head in lists.items()}
    hazardous = overview.hazardous(state, MOST_LINES)
    tables |= {
        "hazards": _hazards(state, hazardous.rows, nameless),
        "teams": [_team(each, now) for each in teams.standings(state) if each.state != "left"],
        "requests": [_request(each, nameless) for each in requests.outstanding(state)],
        "deadlines": [_deadline(each, now) for each in deadlines.pending(state, now)],
    }
    unread = {key: head.more for key, head in (lists | {"hazards": hazardous}).items()}
    more = {key: unread.get(key, 0) + len(rows[MOST_LINES:]) for key, rows in tables.items()}
    whole = {
        "sectors": [_sector(state, each) for each in overview.columns(state)],
        "messages": _messages(state),
    }
    capped = {key: rows[:MOST_LINES] for key, rows in tables.items()}
    return _bearings(state, now) | whole | capped | _left_out(more)


def _left_out(more: dict[str, int]) -> Values:
    form = definition("app-handover")
    lines = [f"{form.field(key).label} (+{number})" for key, number in more.items() if number]
    return {"left_out": ", ".join(lines)} if lines else {}


def _bearings(state: State, now: int) -> Values:
    zone, event = state.incident["timezone"], state.incident.get("event_at")
    period, cos = periods.at(state, now), command_chain.current(state)
    values: Values = {"cos": cos and cos["call_sign"]}
    if event:
        values["elapsed"] = f"{show_length(now - event)} ({times.show_time(event, zone)})"
    if period:
        until = _("until %(time)s", time=times.show_time(period["end"], zone))
        values["period"] = f"{_('no. %(number)s', number=period['number'])}, {until}"
    return values


def _sector(state: State, column: overview.Column) -> Values:
    missing, figures = column.outstanding.missing, column.figures
    return {
        "name": sectors.scope_title(state, column.scope),
        "trapped": column.outstanding.trapped,
        "missing": {"at_least": missing.known} if missing.unknown_worksites else missing.known,
        **{who: figures[f"victims.{who}.overall"] for who in ("rescued", "dead")},
        **{key: figures[f"worksites.{key}.total"] for key in ("active", "waiting", "finished")},
    }


def _worksite(worksite: Record, nameless: Nameless) -> Values:
    missing = worksite["missing_now"]
    return {key: worksite.get(key) for key in ("code", "letter", "trapped", "level")} | {
        "where": nameless(", ".join(filter(None, map(worksite.get, ("name", "address"))))),
        "missing": missing if worksite["missing_known"] else {"at_least": missing},
        "teams": ", ".join(worksite["teams"]) or _("No team"),
    }


def _hazards(state: State, worksites: list[Record], nameless: Nameless) -> list[Values]:
    found = [(_("Map"), places.title(each)) for each in overview.map_hazards(state)]
    found += [(each["code"], ", ".join(classification.hazards(each))) for each in worksites]
    return [{"where": where, "what": nameless(what)} for where, what in found]


def _team(standing: teams.Standing, now: int) -> Values:
    jobs = standing.jobs
    return {
        "name": standing.team["name"],
        "leader": standing.team.get("leader"),
        "state": _(teams.SHOWN_STATES[standing.state or "expected"]),
        "where": ", ".join(job.code for job in jobs),
        "on_task": show_length(now - jobs[0].since) if jobs else None,
    }


def _request(request: Record, nameless: Nameless) -> Values:
    what = ", ".join(filter(None, (request["label"], request.get("details"))))
    return {
        "what": nameless(f"{request['quantity']} × {what}"),
        "where": request["place"],
        "asked_at": request["at"],
        "state": _(requests.STATES[request["state"]]),
        "eta": request.get("eta"),
    }


def _deadline(deadline: deadlines.Deadline, now: int) -> Values:
    return {
        "where": deadline.label or _("Whole incident"),
        "what": deadline.kind.capitalize(),
        "due": deadline.due,
        "late": show_gap(deadline.due, now) if deadline.state == "late" else None,
    }


def _messages(state: State) -> list[Values]:
    sent = state.records(
        """SELECT data FROM issues WHERE series = 'messages' AND NOT withdrawn
        ORDER BY at DESC, clock DESC LIMIT ?""",
        [LAST_MESSAGES],
    )
    return [
        {"sent_at": each["at"], "text": as_text(Part(*part) for part in each.get("speech", ()))}
        for each in sent
    ]
