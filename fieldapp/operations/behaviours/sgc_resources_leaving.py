"""SGC 221, 224 and 225: releasing one resource, and rating it."""

from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import teams
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours import sgc_resources_moves as moves
from fieldapp.operations.behaviours.sgc_resources import ResourceForm
from fieldapp.refusal import NotFound, Refusal


class AboutOne(ResourceForm):
    def computed(self, context: Context, values: Values) -> Values:
        team = _team(context.state, values)
        known = self.from_record(context, values, team) if team else {}
        proposed = {key: value for key, value in known.items() if not values.get(key)}
        return super().computed(context, values) | proposed | {"resource": team and team["name"]}

    def from_record(self, context: Context, values: Values, team: Record) -> Values:
        """Answers for the boxes that are blank."""
        return {}

    def check(self, context: Context, values: Values) -> None:
        if values.get("team") and not _team(context.state, values):
            raise Refusal(_("That resource is no longer in the record. Choose another."))

    def issued(self, tx: Transaction, context: Context, issue: Record) -> None:
        earlier = tx.peek("issue", issue.get("corrects"))
        was = earlier and _team(tx, earlier["values"])
        if was and was != _team(tx, issue["values"]):
            words = _("This form is about %(team)s. Start a new one for another.", team=was["name"])
            raise Refusal(words)


class CheckOut(AboutOne):
    def from_record(self, context: Context, values: Values, team: Record) -> Values:
        if _unsigned(context, values):
            return {}
        return {"released_at": moves.stay(context.state, team).left or values["issued_at"]}

    def warnings(self, context: Context, values: Values) -> list[str]:
        found = super().warnings(context, values) + _unsigned(context, values)
        team = _team(context.state, values)
        for job in teams.standing_of(context.state, team).jobs[:1] if team else ():
            name = values["resource"]
            found += [
                _("%(team)s is on %(code)s. Release it there first.", team=name, code=job.code)
            ]
        return found

    def check(self, context: Context, values: Values) -> None:
        super().check(context, values)
        for words in _unsigned(context, values):
            raise Refusal(words)

    def issued(self, tx: Transaction, context: Context, issue: Record) -> None:
        """A correction releases nobody: the resource may have come back since."""
        super().issued(tx, context, issue)
        team = tx.get("team", issue["values"]["team"])
        if not issue.get("corrects") and teams.standing_of(tx, team).state != "left":
            teams.change(tx, team["id"], {"state": "left"})


class Rating(AboutOne):
    confidential = True

    def from_record(self, context: Context, values: Values, team: Record) -> Values:
        stay = moves.stay(context.state, team)
        return {
            **dict.fromkeys(("leader", "person"), team.get("leader")),
            "home_unit": team.get("home_unit"),
            "assigned_from": stay.arrived,
            "assigned_to": stay.left,
        }


class PersonRating(Rating):
    def check(self, context: Context, values: Values) -> None:
        super().check(context, values)
        rated = (f for f in context.form.fields if any(c.value == "na" for c in f.choices))
        if not values.get("remarks") and any(values.get(f.key) in ("1", "2") for f in rated):
            raise Refusal(_("A rating of 1 or 2 needs remarks: say what must improve."))


def _team(state: State, values: Values) -> Record | None:
    try:
        return state.get("team", values["team"]) if values.get("team") else None
    except NotFound:
        return None


def _unsigned(context: Context, values: Values) -> list[str]:
    """A sentence that names who has yet to sign, if anyone."""
    grid = values.get("units") or {}
    lines = [(str(row.label), grid.get(row.value, {})) for row in context.form.field("units").rows]
    needed = [(label, line) for label, line in lines if line.get("needed")]
    needed += [(it.get("unit") or it.get("name"), it) for it in values.get("other_units") or ()]
    names = "; ".join(label or "?" for label, line in needed if not line.get("signature"))
    return [_("Not released until these have signed: %(units)s.", units=names)] if names else []


BEHAVIOURS = {"sgc-221": CheckOut(), "sgc-224": Rating(), "sgc-225": PersonRating()}
