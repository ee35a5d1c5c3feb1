"""SGC 205, the radio plan, and the two worksheets that follow from it: 216 and 217A."""

from fieldapp.doctrine.text import fold
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import ROW_LIMIT
from fieldapp.forms.types import show
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import command_net, sectors
from fieldapp.operations.behaviours import Context, radio_plan
from fieldapp.operations.behaviours import sgc_sector_facts as facts
from fieldapp.operations.behaviours.sgc import SgcForm
from fieldapp.operations.behaviours.sgc_sector_facts import row
from fieldapp.operations.subjects import INCIDENT

PLAN = "sgc-205"


def recorded(context: Context) -> list[Values]:
    """The record's channels and the OCT's, as lines of 205."""
    known = command_net.channels(context.state)
    order = context.latest(radio_plan.FORM, subject=INCIDENT)
    lines = [
        ("command", known.get("incident"), _("Command post and sector chiefs")),
        *(("tactical", known.get(s["id"]), sectors.title(s)) for s in sectors.every(context.state)),
        ("dispatch", order.get("codis_channel"), "CODIS"),
        ("support", order.get("reception_channel"), _("Arriving units")),
        *(("support", each.get("channel"), each.get("station")) for each in order.get("links", ())),
    ]
    return [row(function=use, channel=on, assignment=who) for use, on, who in lines if on]


def in_force(context: Context) -> list[Values]:
    """The lines of 205; until there is one, those that it would start from."""
    plan = context.filed(PLAN)
    return list(plan.get("channels", ())) if plan else recorded(context)


def function(line: Values) -> str:
    column = next(c for c in definition(PLAN).field("channels").columns if c.key == "function")
    return show(column, line.get("function"), "UTC")


def tuning(line: Values) -> str:
    """Frequency, system and channel, in a few words."""
    channel = line.get("channel")
    if channel and channel.isdigit():
        channel = _("Channel %(channel)s", channel=channel)
    return " / ".join(filter(None, (line.get("frequency"), line.get("system"), channel)))


class RadioPlan(SgcForm):
    def prefill(self, context: Context) -> Values:
        return super().prefill(context) | {"channels": recorded(context)[:ROW_LIMIT]}

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        """Fill the record's blanks. A channel in use stays: this may be a later period's plan."""
        every, known = sectors.every(tx), command_net.channels(tx)
        for line in changes.get("channels") or ():
            channel, named = line.get("channel"), facts.named_in(every, line.get("assignment"))
            if channel and line.get("function") == "command" and not (named or "incident" in known):
                command_net.absorb(tx, {"channel": channel}, ())
                known["incident"] = channel
            if channel and line.get("function") == "tactical":
                for sector_id in sorted(named - known.keys()):
                    sectors.change(tx, sector_id, {"channel": channel})
                    known[sector_id] = channel
        return changes

    def warnings(self, context: Context, values: Values) -> list[str]:
        planned = {fold(line.get("channel", "")) for line in values.get("channels", ())}
        lacking = [line for line in recorded(context) if fold(line["channel"]) not in planned]
        names = [" – ".join(filter(None, (tuning(x), x.get("assignment")))) for x in lacking]
        return super().warnings(context, values) + facts.left_out(names)


class RadioNeeds(SgcForm):
    not_carried = ("units",)

    def prefill(self, context: Context) -> Values:
        lists = _assignment_lists(context)
        branches = {each.get("branch") for each in lists}
        command = [tuning(line) for line in in_force(context) if line.get("function") == "command"]
        return super().prefill(context) | {
            "branch": branches.pop() if len(branches) == 1 else None,
            "tactical_frequency": command[0] if command else None,
            "units": _units(lists)[:ROW_LIMIT],
        }

    def computed(self, context: Context, values: Values) -> Values:
        units = values.get("units") or ()
        divisions: dict[str, list[Values]] = {}
        for unit in units:
            divisions.setdefault(fold(unit.get("division", "")), []).append(unit)
        return super().computed(context, values) | {
            "totals": [
                row(
                    division=own[0].get("division"),
                    radios=facts.total(u.get("radios") for u in own),
                )
                for own in divisions.values()
            ],
            "total": facts.total(unit.get("radios") for unit in units),
        }

    def warnings(self, context: Context, values: Values) -> list[str]:
        said, lists = super().warnings(context, values), _assignment_lists(context)
        if not lists:
            return [*said, _("This period has no SGC 204 yet: the units come from there.")]
        listed = {fold(unit.get("resource", "")) for unit in values.get("units", ())}
        names = [unit.get("resource", "") for unit in _units(lists)]
        return said + facts.left_out([name for name in names if name and fold(name) not in listed])


def _assignment_lists(context: Context) -> list[Values]:
    """Each sector's newest 204."""
    newest = {each.subject.id: each for each in reversed(context.all_filed("sgc-204"))}
    return [newest[s["id"]].values for s in sectors.every(context.state) if s["id"] in newest]


def _units(lists: list[Values]) -> list[Values]:
    """A team on the lists of a sector and of its sub-sector counts once, in the sub-sector."""
    found: dict[object, Values] = {}
    for each in lists:
        division = each.get("division", "")
        chief = " · ".join(filter(None, (_("Supervisor"), each.get("supervisor"))))
        found[division, None] = row(division=division, resource=chief, strength=1, radios=1)
        for index, line in enumerate(each.get("resources", ())):
            name = line.get("resource", "")
            is_named = fold(name).rstrip(".") not in ("", "a det", "tbd")
            letter = division.split(" ")[0].split(".")[0]
            key = (letter, fold(name)) if is_named else (division, index)
            found.pop(key, None)
            found[key] = row(
                division=division, resource=name, strength=line.get("strength"), radios=1
            )
    return list(found.values())


class Availability(SgcForm):
    def computed(self, context: Context, values: Values) -> Values:
        assigned = [
            {key: cell for key, cell in line.items() if key != "function"} | {"remarks": _use(line)}
            for line in in_force(context)
        ]
        return super().computed(context, values) | {"assigned": assigned}

    def warnings(self, context: Context, values: Values) -> list[str]:
        taken = {mark for line in values.get("assigned", ()) for mark in _marks(line)}
        both = ", ".join(tuning(line) for line in values.get("spare", ()) if _marks(line) & taken)
        said = [_("Listed as free, but assigned in SGC 205: %(list)s.", list=both)] if both else []
        return super().warnings(context, values) + said


def _use(line: Values) -> str:
    use = " – ".join(filter(None, (_("Frequency assigned"), function(line).lower())))
    return ". ".join(filter(None, (use, line.get("remarks"))))


def _marks(line: Values) -> set[tuple[str, str]]:
    return {(key, fold(line[key])) for key in ("channel", "frequency") if line.get(key)}


BEHAVIOURS = {PLAN: RadioPlan(), "sgc-216": RadioNeeds(), "sgc-217a": Availability()}
