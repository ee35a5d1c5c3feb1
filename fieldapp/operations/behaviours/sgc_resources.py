"""SGC 210, 211 and 218: the resources on the incident.

Their lists are read from the record. What is typed about one resource goes to its team and is not
kept in the draft, so that saving, correcting or carrying the form cannot check it in again.
"""

from collections.abc import Mapping, Sequence

from fieldapp.doctrine.text import fold
from fieldapp.forms.definition import Choice, Field
from fieldapp.forms.types import is_blank
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import teams
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours import sgc_resources_moves as moves
from fieldapp.operations.behaviours.sgc import SgcForm
from fieldapp.refusal import Refusal

_NOT_DETAILS = ("team", "name", "returned")


class ResourceForm(SgcForm):
    def choices(self, context: Context) -> Mapping[str, Sequence[Choice]]:
        return {"team": [_choice(each) for each in self.listed(context.state)]}

    def listed(self, state: State) -> list[teams.Standing]:
        return teams.standings(state)


class StatusChanges(SgcForm):
    not_carried = ("other_changes", "comments")

    def computed(self, context: Context, values: Values) -> Values:
        lines = moves.changes(context.state, context.span)
        return super().computed(context, values) | {"changes": lines}


class CheckIn(ResourceForm):
    def prefill(self, context: Context) -> Values:
        arrivals = (moves.stay(context.state, team).arrived for team in context.state.find("team"))
        return super().prefill(context) | {"started_at": min(filter(None, arrivals), default=None)}

    def computed(self, context: Context, values: Values) -> Values:
        facts = [_facts(context.state, each) for each in self.listed(context.state)]
        tables = {key: _rows(context.form.field(key), facts) for key in ("resources", "origins")}
        return super().computed(context, values) | tables

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        entry, rest = _split(context, changes)
        if entry:
            now = tx.at
            tx.at = min(entry.get("checked_in_at", now), now)
            _check_in(tx, entry)
            tx.at = max(tx.at, now)
        return rest


class Inventory(ResourceForm):
    def listed(self, state: State) -> list[teams.Standing]:
        return [each for each in teams.standings(state) if each.is_vehicle]

    def computed(self, context: Context, values: Values) -> Values:
        facts = [_facts(context.state, each) for each in self.listed(context.state)]
        vehicles = _rows(context.form.field("vehicles"), facts)
        return super().computed(context, values) | {"vehicles": vehicles}

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        entry, rest = _split(context, changes)
        if entry and "team" not in entry:
            raise Refusal(_("Choose the vehicle that this describes."), "team")
        if entry:
            _describe(tx, tx.get("team", entry["team"]), entry)
        return rest


def _choice(standing: teams.Standing) -> Choice:
    hint = _(teams.SHOWN_STATES[standing.state]) if standing.state else ""
    return Choice(standing.team["id"], standing.team["name"], hint)


def _split(context: Context, changes: Values) -> tuple[Values, Values]:
    """What is typed about one resource, and the rest."""
    keys = {f.key for section in context.form.sections if section.unprinted for f in section.fields}
    entry = {key: it for key, it in changes.items() if key in keys and not is_blank(it)}
    return entry, {key: it for key, it in changes.items() if key not in keys}


def _check_in(tx: Transaction, entry: Values) -> None:
    team = _known(tx, entry) or _created(tx, entry)
    state = teams.standing_of(tx, team).state
    if state == "expected" or (state == "left" and entry.get("returned")):
        teams.change(tx, team["id"], {"state": "available"})
    elif state == "left" and "name" in entry:
        words = _("%(team)s has left. Tick the box if it is back.", team=team["name"])
        raise Refusal(words, "returned")
    _describe(tx, tx.get("team", team["id"]), entry)


def _known(state: State, entry: Values) -> Record | None:
    if "team" in entry and "name" in entry:
        raise Refusal(_("Choose a known resource or name a new one, not both."), "name")
    if "team" in entry:
        return state.get("team", entry["team"])
    if "name" not in entry:
        raise Refusal(_("Choose a known resource, or name a new one."), "name")
    return next((t for t in state.find("team") if fold(t["name"]) == fold(entry["name"])), None)


def _created(tx: Transaction, entry: Values) -> Record:
    if "team_class" not in entry:
        raise Refusal(_("Give the class of a new resource."), "team_class")
    return tx.get("team", teams.create(tx, entry))


def _describe(tx: Transaction, team: Record, entry: Values) -> None:
    new = {key: it for key, it in entry.items() if key not in _NOT_DETAILS and team.get(key) != it}
    tx.update("team", team["id"], new, {"action": "team.changed", "team": team["name"]})


def _facts(state: State, standing: teams.Standing) -> Values:
    team, stay = standing.team, moves.stay(state, standing.team)
    where = team.get("assignment") or moves.place(state, standing)
    away = _(teams.STATES[standing.state]) if standing.state in ("expected", "left") else ""
    return team | {
        "checked_in_at": stay.arrived,
        "released_at": stay.left,
        "assignment": " · ".join(filter(None, (where, away))),
        "operator": ", ".join(filter(None, (team.get("leader"), team.get("contact")))),
    }


def _rows(table: Field, facts: list[Values]) -> list[Values]:
    keys = [column.key for column in table.columns]
    return [{key: each[key] for key in keys if not is_blank(each.get(key))} for each in facts]


BEHAVIOURS = {"sgc-210": StatusChanges(), "sgc-211": CheckIn(), "sgc-218": Inventory()}
