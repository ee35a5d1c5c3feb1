"""The SD booklet's message d’ambiance and message de renseignement."""

from fieldapp.doctrine.speech import Part, filled, listed, parts
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import sectors
from fieldapp.operations.behaviours import Context, sd_facts, sd_wording
from fieldapp.operations.behaviours.message import Message
from fieldapp.operations.subjects import INCIDENT, Subject

_AMBIANCE = "sd-ambiance"
_RENSEIGNEMENT = "sd-renseignement"
# A worksite keeps these itself. For a sector or the incident, only its messages do.
_BUILDING = (
    *("address", "position", "building_use", "construction", "building_details", "floor_area"),
    *("floors", "basements", "damage", "collapse", "hazards", "hazard_details"),
)
_THREATS = ("homes_threatened", "people_threatened")
_ANALYSED = {"approach_roads": "radials", "ring_roads": "ring_roads"}
_CARRIED = ("access", *_ANALYSED, "outlook", "problems", "actions", "action_details")


class _SdMessage(Message):
    about = ("worksite", "sector", "incident")
    asking = ("asks", "services", "other_means")

    def prefill(self, context: Context) -> Values:
        last = context.latest(_AMBIANCE, _RENSEIGNEMENT)
        worksite = context.subject.worksite(context.state)
        known = {key: (worksite or last).get(key) for key in _BUILDING}
        if parent := context.state.peek("worksite", (worksite or {}).get("parent")):
            known["address"] = known["address"] or parent.get("address")
        return super().prefill(context) | known | {key: last.get(key) for key in _THREATS}

    def computed(self, context: Context, values: Values) -> Values:
        sites = sd_facts.Sites.of(context)
        return (
            super().computed(context, values)
            | sd_facts.victims(sites)
            | {"place": _place(context), "worksites": sd_facts.progress(sites)}
            | {"site_hazards": sd_facts.hazards(sites), "work": sd_facts.work(sites)}
            | {"expected_work": sd_facts.expected_work(sites)}
        )

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        worksite = context.subject.worksite(tx)
        if worksite is None:
            return changes
        facts = {key: value for key, value in changes.items() if key in _BUILDING}
        says = {"action": "worksite.changed", "code": worksite["code"]}
        tx.update("worksite", worksite["id"], facts, says)
        return {key: value for key, value in changes.items() if key not in facts}

    def warnings(self, context: Context, values: Values) -> list[str]:
        found = super().warnings(context, values)
        if context.subject.kind == "worksite" and not values.keys() & {"address", "position"}:
            found.append(_("This worksite has no address or position to guide reinforcements."))
        if codes := sd_facts.counted_apart(sd_facts.Sites.of(context)):
            found.append(
                _(
                    "%(codes)s: its own count is added to its sub-sites’."
                    " If they are the same people, correct its classification.",
                    codes=codes,
                )
            )
        return found


class _Ambiance(_SdMessage):
    def meets(self, values: Values) -> str:
        return "ambiance"

    def body(self, context: Context, values: Values) -> list[Part]:
        return parts(
            ("JE SUIS", sd_wording.whereabouts(values)),
            ("JE VOIS", _seen(context, values)),
            ("JE DEMANDE", sd_wording.requests(values)),
        )


class _Renseignement(_SdMessage):
    def meets(self, values: Values) -> str:
        return "renseignement"

    def prefill(self, context: Context) -> Values:
        return super().prefill(context) | _analysed_routes(context) | context.carried(*_CARRIED)

    def body(self, context: Context, values: Values) -> list[Part]:
        outlook, actions = (
            listed(sd_wording.ticks(context.form, values, key).values())
            for key in ("outlook", "actions")
        )
        needed = filled("Opérations nécessaires : {}", values.get("expected_work"))
        return parts(
            ("JE SUIS", sd_wording.whereabouts(values)),
            ("JE VOIS", _seen(context, values)),
            ("JE PRÉVOIS", [needed, outlook, values.get("problems")]),
            (
                "JE FAIS",
                [*values.get("work", "").splitlines(), actions, values.get("action_details")],
            ),
            ("JE DEMANDE", sd_wording.requests(values)),
        )


def _analysed_routes(context: Context) -> Values:
    """For a first message: from the analysis of the nearest area that has one."""
    if context.latest():
        return {}
    sector = context.subject.sector(context.state) or {}
    areas = [Subject("sector", sector[key]) for key in ("id", "parent") if sector.get(key)]
    for area in (*areas, INCIDENT):
        if routes := context.latest("sd-zone-analysis", subject=area).get("routes"):
            return {key: routes.get(row, {}).get("details") for key, row in _ANALYSED.items()}
    return {}


def _seen(context: Context, values: Values) -> list[str]:
    is_worksite = context.subject.kind == "worksite"
    return [
        *sd_wording.building(context.form, values, is_worksite),
        values.get("worksites", ""),
        *sd_wording.victims(values, context.state.incident["edition"], is_worksite),
        *sd_wording.threats(context.form, values),
    ]


def _place(context: Context) -> str:
    record = context.subject.record(context.state)
    if context.subject.kind == "incident":
        return f"Intervention {record['name']}"
    if context.subject.kind == "sector":
        name = f"{'Sous-secteur' if record.get('parent') else 'Secteur'} {sectors.label(record)}"
    else:
        name = f"Chantier {record['code']}"
    return name + filled(", {}", record.get("name"))


BEHAVIOURS = {_AMBIANCE: _Ambiance(), _RENSEIGNEMENT: _Renseignement()}
