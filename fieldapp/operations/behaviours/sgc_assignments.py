"""SGC 204, a sector's assignments, and SGC 206, the medical plan."""

from fieldapp.doctrine.text import fold, shortened
from fieldapp.forms.sheet import ROW_LIMIT
from fieldapp.forms.types import LINE_LIMIT, TEXT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import order_facts, sectors, zones
from fieldapp.operations.behaviours import Context, sgc_radio
from fieldapp.operations.behaviours import sgc_sector_facts as facts
from fieldapp.operations.behaviours.sgc import SgcForm
from fieldapp.operations.behaviours.sgc_sector_facts import row
from fieldapp.operations.teams import Standing


class AssignmentList(SgcForm):
    about = ("sector",)

    def prefill(self, context: Context) -> Values:
        state, sector = context.state, context.subject.record(context.state)
        channels, every = _channels(context, sector), sectors.every(state)
        crews = order_facts.engaged(state, sector["id"])[:ROW_LIMIT]
        return super().prefill(context) | {
            **_chiefs(context, sector),
            "resources": [_resource(each, channels, every) for each in crews],
            "work": _work(context, sector),
            "instructions": _instructions(context, sector),
            "communications": [_contact(line) for line in channels],
        }

    def computed(self, context: Context, values: Values) -> Values:
        division = sectors.title(context.subject.record(context.state))
        return super().computed(context, values) | {"division": division}

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        """A vacancy is filled. A chief is not replaced: this may be a later period's list."""
        if changes.get("supervisor") and not context.subject.record(tx).get("chief"):
            sectors.change(tx, context.subject.id, {"chief": changes["supervisor"]})
        return changes

    def warnings(self, context: Context, values: Values) -> list[str]:
        listed = {fold(line.get("resource", "")) for line in values.get("resources", ())}
        crews = order_facts.engaged(context.state, context.subject.id)
        lacking = [each.team["name"] for each in crews if fold(each.team["name"]) not in listed]
        hazards = _hazards(context, context.subject.record(context.state))
        names = dict.fromkeys(name for name, _line in hazards)
        lacking += [name for name in names if not facts.mentions(values.get("instructions"), name)]
        return super().warnings(context, values) + facts.left_out(lacking)


def _chiefs(context: Context, sector: Record) -> Values:
    """From 203. A sub-sector with no branch of its own is in its sector's."""
    chart, every = context.filed("sgc-203"), sectors.every(context.state)
    lines = {
        sector_id: line
        for line in chart.get("sectors", ())
        for sector_id in facts.named_in(every, line.get("sector"))
    }
    own, parent = lines.get(sector["id"], {}), lines.get(sector.get("parent", ""), {})
    branch = own.get("branch") or parent.get("branch")
    directors = {fold(b.get("branch", "")): b.get("director") for b in chart.get("branches", ())}
    return {
        "operations_chief": chart.get("operations_chief"),
        "branch": branch,
        "branch_director": branch and directors.get(fold(branch)),
        "supervisor": own.get("chief") or sector.get("chief"),
    }


def _channels(context: Context, sector: Record) -> list[Values]:
    """The lines of 205, less those that are only for other sectors."""
    every, own = sectors.every(context.state), facts.family(context.state, sector)
    return [
        line
        for line in sgc_radio.in_force(context)
        if not (named := facts.named_in(every, line.get("assignment"))) or named & own
    ]


def _contact(line: Values) -> Values:
    name = " – ".join(filter(None, (sgc_radio.function(line), line.get("assignment"))))
    return row(name=shortened(name, LINE_LIMIT), contact=_tuning(line))


def _tuning(line: Values) -> str:
    return shortened(sgc_radio.tuning(line), LINE_LIMIT)


def _resource(crew: Standing, channels: list[Values], every: list[Record]) -> Values:
    """A sub-sector with no channel of its own is on its sector's."""
    parent = next((each.get("parent") for each in every if each["id"] == crew.sector), None)
    own = (
        _tuning(line)
        for sector_id in (crew.sector, parent)
        for line in channels
        if line.get("function") in ("tactical", None)
        and sector_id in facts.named_in(every, line.get("assignment"))
    )
    jobs = ", ".join(f"{job.code} (MGO {job.level})" for job in crew.jobs)
    idle = {"expected": _("On the way"), "resting": _("Resting")}.get(crew.state or "", "")
    return row(
        resource=crew.team["name"],
        leader=crew.team.get("leader"),
        strength=crew.team.get("strength"),
        contact=next(own, None),
        notes=shortened(jobs or idle, LINE_LIMIT),
    )


def _work(context: Context, sector: Record) -> str | None:
    """What this period's 215 decided for the sector and its sub-sectors; else its worksites."""
    every, own = sectors.every(context.state), sectors.members(context.state, sector["id"]) or []
    decided = [
        f"{line['division']} – {line['work']}" if own[1:] else line["work"]
        for sheet in context.all_filed("sgc-215")
        for line in sheet.values.get("assignments", ())
        if line.get("work") and facts.named_in(every, line.get("division")) & set(own)
    ]
    text = shortened("\n".join(dict.fromkeys(decided)), TEXT_LIMIT)
    return text or facts.open_work(context.state, own)


def _hazards(context: Context, sector: Record) -> list[tuple[str, str]]:
    own = facts.family(context.state, sector)
    places = [*(each for each in sectors.every(context.state) if each["id"] in own), None]
    return [hazard for each in places for hazard in facts.hazards(context, each).items()]


def _instructions(context: Context, sector: Record) -> str:
    """The record's hazards, and what 215A adds: other hazards, and the measures against each."""
    every, own = sectors.every(context.state), facts.family(context.state, sector)
    lines = {line: "" for _name, line in _hazards(context, sector)}
    for each in context.filed("sgc-215a").get("hazards", ()):
        named, hazard = facts.named_in(every, each.get("division")), each.get("hazard", "")
        if not named or named & own:
            measures = (lines.get(hazard), each.get("mitigation"))
            lines[hazard] = " ; ".join(filter(None, measures))
    text = "\n".join(" → ".join(filter(None, each)) for each in lines.items())
    return shortened(text.strip(), TEXT_LIMIT)


class MedicalPlan(SgcForm):
    def prefill(self, context: Context) -> Values:
        state, analysis = context.state, context.latest(zones.FORM)
        posts = (
            ("pma", _("Advanced medical post (PMA)")),
            ("assembly", _("Victim assembly point")),
        )
        stations = [
            row(name=name, place=place)
            for kind, name in posts
            for place in order_facts.posts(state, kind)
        ]
        pads = [
            row(service=_("Helipad"), mode="air", place=place)
            for place in order_facts.posts(state, "helipad")
        ]
        return super().prefill(context) | {
            "stations": stations[:ROW_LIMIT],
            "transport": [*map(_ambulance, analysis.get("evacuation_vehicles", ())), *pads][
                :ROW_LIMIT
            ],
            "hospitals": analysis.get("hospitals"),
        }


def _ambulance(line: Values) -> Values:
    service = " · ".join(filter(None, (line.get("company"), line.get("vehicles"))))
    return row(service=shortened(service, LINE_LIMIT), phone=line.get("phone"))


BEHAVIOURS = {"sgc-204": AssignmentList(), "sgc-206": MedicalPlan()}
