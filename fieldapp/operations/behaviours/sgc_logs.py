"""SGC 213, the written message, and 214 and 309, which come from the log and the radio."""

from collections.abc import Mapping, Sequence

from fieldapp.doctrine.speech import Part, as_text
from fieldapp.forms.definition import Choice
from fieldapp.forms.sheet import ROW_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Condition, Record, all_of
from fieldapp.language import _
from fieldapp.operations import command_chain, log, radio_log, sectors, teams
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours.sgc import SgcForm
from fieldapp.operations.documents import MESSAGES

LINE_LIMIT = 2000


class GeneralMessage(SgcForm):
    later = ("reply", "replied_by", "replied_role", "replied_at", "replied_signature")
    not_carried = later


class UnitLog(SgcForm):
    about = ("incident", "sector", "worksite")

    def choices(self, context: Context) -> Mapping[str, Sequence[Choice]]:
        return {"team": [Choice(team["name"], team["name"]) for team in context.state.find("team")]}

    def prefill(self, context: Context) -> Values:
        state, subject = context.state, context.subject
        members = sectors.members(state, subject.scope(state))
        present = [
            each.team
            for each in teams.standings(state, context.span.end)
            if each.present
            and (members is None or each.sector in members)
            and (subject.kind != "worksite" or subject.id in [job.worksite for job in each.jobs])
        ]
        chief = (subject.sector(state) or {}).get("chief") if subject.kind == "sector" else None
        cos = command_chain.current(state) if subject.kind == "incident" else None
        return super().prefill(context) | {
            "unit_name": subject.title(state),
            "leader": chief or (cos or {}).get("call_sign"),
            "personnel": _personnel(present),
        }

    def computed(self, context: Context, values: Values) -> Values:
        known = super().computed(context, values)
        state, subject, team = context.state, context.subject, values.get("team")
        during = "minor = 0 AND NOT withdrawn AND at >= ? AND at < ?"
        conditions: list[Condition] = [(during, [*context.span])]
        if subject.kind == "worksite":
            conditions.append(_among_worksites("? IN (id, parent)", [subject.id]))
        elif subject.kind == "sector":
            conditions.append(_among_worksites(*sectors.within(state, subject.id)))
        if team:
            conditions.append((_BY_TEAM, [team, team, f" · {team}", f" · {team}"]))
            known |= _of_team(context, values)
        found = log.matching(state, all_of(conditions), LINE_LIMIT + 1)
        rows = [{"time": line["at"], "event": line["text"]} for line in found]
        return known | {"activities": _cut(rows, "event")}


# A line about the team, or written by one of its members ("Lt Roux · USAR 13").
_BY_TEAM = """(json_extract(data, '$.says.team') = ? OR json_extract(data, '$.author') = ?
    OR substr(json_extract(data, '$.author'), -length(?)) = ?)"""


def _among_worksites(where: str, parameters: list[str]) -> Condition:
    return f"worksite IN (SELECT id FROM worksites WHERE {where})", parameters


def _personnel(present: list[Record]) -> list[Values]:
    if len(present) <= ROW_LIMIT:
        return [_person(team) for team in present]
    shown = present[: ROW_LIMIT - 1]
    rest = _("And %(num)s more teams, for lack of room.", num=len(present) - len(shown))
    return [*map(_person, shown), {"name": rest}]


def _person(team: Record) -> Values:
    if not team.get("leader"):
        return {"name": team["name"]}
    return {"name": team["leader"], "position": _("Team leader"), "home": team["name"]}


def _of_team(context: Context, values: Values) -> Values:
    """The team's own name and leader, in the boxes that nobody has typed over."""
    usual = BEHAVIOURS["sgc-214"].prefill(context)
    team = next((t for t in context.state.find("team") if t["name"] == values["team"]), None)
    own = team and {
        "unit_name": team["name"],
        "leader": team.get("leader"),
        "personnel": [_person(team)],
    }
    return {k: it for k, it in (own or {}).items() if values.get(k) == (usual[k] or None)}


class CommunicationsLog(SgcForm):
    not_carried = ("other_traffic",)

    def computed(self, context: Context, values: Values) -> Values:
        sent = context.state.records(
            """SELECT data FROM issues WHERE series = ? AND NOT withdrawn AND at >= ? AND at < ?
            ORDER BY at, clock LIMIT ?""",
            [MESSAGES, *context.span, LINE_LIMIT + 1],
        )
        rows = [
            _traffic(each["at"], each["values"], as_text(Part(*p) for p in each.get("speech", ())))
            | {"sent_number": each["number"]}
            for each in sent
        ]
        calls = radio_log.lines(context.state, *context.span)
        rows += [_traffic(each["at"], each, each["text"]) for each in calls]
        rows.sort(key=lambda row: row["time"])
        return super().computed(context, values) | {"traffic": _cut(rows, "message")}


def _traffic(at: int, ends: Values, text: str) -> Values:
    stations = {key: ends[key] for key in ("sender", "recipient") if ends.get(key)}
    return {"time": at, "message": text, **stations}


def _cut(rows: list[Values], column: str) -> list[Values]:
    if len(rows) <= LINE_LIMIT:
        return rows
    rest = _("This form stops at %(limit)s lines. The log holds the rest.", limit=LINE_LIMIT)
    return [*rows[:LINE_LIMIT], {column: rest}]


BEHAVIOURS = {"sgc-213": GeneralMessage(), "sgc-214": UnitLog(), "sgc-309": CommunicationsLog()}
