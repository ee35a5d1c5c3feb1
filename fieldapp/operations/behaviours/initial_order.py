"""The ordre initial, for the whole incident or for one sector."""

from collections.abc import Iterator, Sequence

from fieldapp.doctrine.text import fold, shortened
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import ROW_LIMIT
from fieldapp.forms.types import LINE_LIMIT, TEXT_LIMIT, is_blank, show
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import command_net, incidents, order_facts, sectors, teams
from fieldapp.operations.behaviours import Behaviour, Context
from fieldapp.operations.subjects import INCIDENT
from fieldapp.refusal import NotFound

FORM = "sd-initial-order"
_ANALYSIS = "sd-zone-analysis"
_COLUMNS = ("post", "chief", "channel")
_POSTS = ("assembly", "pma", "helipad", "command_post")
# What a sector's order takes from the incident's.
_SHARED = (
    *("event_at", "epicentre", "disaster", "magnitude", "area", "terrain", "weather"),
    *("population", "religions", "general_reinforcements", "commune", "supplies", *_POSTS),
)


class InitialOrder(Behaviour):
    about = ("incident", "sector")

    def prefill(self, context: Context) -> Values:
        """A later document overrides an earlier one, and the record overrides them all."""
        above, last = context.latest(subject=INCIDENT), context.latest()
        shared = {key: above[key] for key in (*_SHARED, "issued_at") if key in above}
        earlier = (
            _analysed(context),
            shared,
            order_facts.repeated(last, "units", "reinforcements"),
        )
        values: Values = {"missions": [c.value for c in context.form.field("missions").choices]}
        for each in sorted(earlier, key=lambda each: each.get("issued_at", 0)):
            values |= {key: value for key, value in each.items() if not is_blank(value)}
        known = _recorded(context, last) | _hazards(context, earlier)
        return values | {key: value for key, value in known.items() if value}

    def computed(self, context: Context, values: Values) -> Values:
        incident = context.state.incident
        return order_facts.toll(context.state, context.subject.scope(context.state)) | {
            "event_at": incident.get("event_at") or values.get("event_at"),
            "channel": incident.get("channel"),
            "sectors": command_net.rows(_sectors(context), _COLUMNS),
        }

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        if "event_at" in changes:
            incidents.change(tx, {"event_at": changes["event_at"]})
        return command_net.absorb(tx, changes, _COLUMNS)

    def warnings(self, context: Context, values: Values) -> list[str]:
        state, rows = context.state, values.get("units", ())
        found = order_facts.hazards(state, context.subject.scope(state))
        unticked = sorted(found - set(values.get("hazards", ())))
        said = [
            _(
                "%(team)s or its sector is not in the record, so the order will not post it there.",
                team=row["team"],
            )
            for row in rows
            if row.get("team") and row.get("sector") and not _posting(state, row)
        ]
        if unticked:
            named = show(context.form.field("hazards"), unticked, context.zone)
            said.append(_("Reported on a worksite but not ticked here: %(list)s.", list=named))
        return said

    def issued(self, tx: Transaction, context: Context, issue: Record) -> None:
        """Post each unit to its sector. A correction moves only those whose sector it changes."""
        before = (tx.peek("issue", issue.get("corrects")) or {}).get("values", {}).get("units", ())
        settled = [_posting(tx, row) for row in before]
        for row in issue["values"].get("units", ()):
            posting = _posting(tx, row)
            if posting and posting not in settled:
                team, sector = posting
                if teams.standing_of(tx, tx.get("team", team)).sector != sector:
                    teams.change(tx, team, {"sector": sector})


def _sectors(context: Context) -> list[Record]:
    members = sectors.members(context.state, context.subject.scope(context.state))
    return [s for s in sectors.every(context.state) if members is None or s["id"] in members]


def _recorded(context: Context, last: Values) -> Values:
    state, scope = context.state, context.subject.scope(context.state)
    led = context.latest(FORM, "sd-radio-plan", subject=INCIDENT)
    return {
        "work_sector": shortened(", ".join(map(sectors.label, _sectors(context))), LINE_LIMIT),
        "reinforcements": order_facts.awaited(state, scope),
        "units": list(_units(context, last)),
        "commander": order_facts.commander(state, led),
        **{key: shortened(" / ".join(order_facts.posts(state, key)), LINE_LIMIT) for key in _POSTS},
    }


def _hazards(context: Context, earlier: Sequence[Values]) -> Values:
    """A hazard that anyone has reported."""
    state, scope = context.state, context.subject.scope(context.state)
    found = order_facts.hazards(state, scope).union(*(e.get("hazards") or () for e in earlier))
    texts = [order_facts.hazard_details(state, scope), *(e.get("hazard_details") for e in earlier)]
    lines = dict.fromkeys(line for text in texts if text for line in text.splitlines())
    return {
        "hazards": [c.value for c in context.form.field("hazards").choices if c.value in found],
        "hazard_details": shortened("\n".join(lines), TEXT_LIMIT),
    }


def _analysed(context: Context) -> Values:
    analysis = context.latest(_ANALYSIS) or context.latest(_ANALYSIS, subject=INCIDENT)
    if not analysis:
        return {}
    fields = [definition(_ANALYSIS).field(key) for key in ("weather", "wind_from", "wind_force")]
    weather = [
        _("%(label)s: %(value)s", label=field.label, value=shown)
        for field in fields
        if (shown := show(field, analysis.get(field.key), context.zone))
    ]
    same = ("religions", "commune", "area", "hazards", "hazard_details", "issued_at")
    renamed = {"weather": "\n".join(weather), "event_at": analysis.get("disaster_at")}
    return {key: analysis.get(key) for key in same} | renamed


def _units(context: Context, last: Values) -> Iterator[Values]:
    """A unit that is still in the same sector keeps what the last order gave it."""
    state = context.state
    given = {_posting(state, row): row for row in last.get("units", ())}
    for each in order_facts.engaged(state, context.subject.scope(state))[:ROW_LIMIT]:
        sector = state.peek("sector", each.sector)
        row = {"limits": _("As drawn on the map") if sector and sector.get("outline") else ""}
        row |= given.get((each.team["id"], each.sector or ""), {})
        row |= {"team": each.team["name"], "sector": sectors.title(sector) if sector else ""}
        yield {key: value for key, value in row.items() if value}


def _posting(state: State, row: Values) -> tuple[str, str] | None:
    """The ids of the team and the sector that a line names, if both are known."""
    name = fold(row.get("team", ""))
    team = next((each for each in state.find("team") if fold(each["name"]) == name), None)
    try:
        sector = command_net.sector_in(state, row.get("sector", ""))
    except NotFound:
        return None
    return (team["id"], sector["id"]) if team else None


BEHAVIOURS = {FORM: InitialOrder()}
