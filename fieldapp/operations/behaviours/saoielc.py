"""The column's written initial order: objectives, ideas of manoeuvre, sectors and water."""

from fieldapp.doctrine import hydraulics
from fieldapp.forms.definition import Choice
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import command_chain
from fieldapp.operations.behaviours import Behaviour, Context, frame_parts, sector_rows
from fieldapp.operations.behaviours.stages import COLUMN_FORMS
from fieldapp.refusal import Refusal

MOST_OBJECTIVES = 4
_SIGNATURE = ("prepared_by",)


class InitialOrder(Behaviour):
    def prefill(self, context: Context) -> Values:
        keys = (f.key for f in context.form.fields if not f.computed and f.key not in _SIGNATURE)
        said, post = context.latest(*COLUMN_FORMS), context.latest("msg-pcc-activation")
        known = {
            "situation": post.get("seen") or said.get("situation"),
            "anticipation": post.get("foreseen") or said.get("risks"),
            "command_post": said.get("command_post")
            or frame_parts.located(context, "command_post"),
            "transit_point": said.get("transit_point") or frame_parts.located(context, "crm"),
            "deputy": _deputy(context),
        }
        known |= context.carried(*keys) | {"sectors": sector_rows.prefilled(context)}
        if commander := command_chain.current(context.state):
            known["cos_name"] = commander["call_sign"]
        return known

    def computed(self, context: Context, values: Values) -> Values:
        chosen = "\n".join(str(each.label) for each in _ticked(context, values, "objectives_"))
        sizing = _sizing(values)
        return {"objectives": chosen, "flow": None, "lances": None, "groups": None} | (
            _water(sizing) if sizing else {}
        )

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        sector_rows.name_chiefs(tx, changes)
        return changes

    def warnings(self, context: Context, values: Values) -> list[str]:
        found = [*_too_many(context, values), *_orphans(context, values)]
        if values.get("surface") and values.get("fire_load") and not _sizing(values):
            found.append(_("The frame has no rate for sprinklers under 300 m². Choose another."))
        return [*found, *sector_rows.disagreements(context.state, values)]

    def check(self, context: Context, values: Values) -> None:
        for message in _too_many(context, values):
            raise Refusal(message)


def _deputy(context: Context) -> str | None:
    card = context.latest("msg-taking-command")
    return card.get("first_cos") if card.get("first_cos_role") == "deputy" else None


def _ticked(context: Context, values: Values, prefix: str) -> list[Choice]:
    fields = (field for field in context.form.fields if field.key.startswith(prefix))
    return [
        c for field in fields for c in field.choices if c.value in (values.get(field.key) or ())
    ]


def _too_many(context: Context, values: Values) -> list[str]:
    codes = [each.value.upper() for each in _ticked(context, values, "objectives_")]
    if len(codes) <= MOST_OBJECTIVES:
        return []
    return [
        _(
            "%(number)s objectives are ticked (%(codes)s). Keep %(most)s at most.",
            number=len(codes),
            codes=", ".join(codes),
            most=MOST_OBJECTIVES,
        )
    ]


def _orphans(context: Context, values: Values) -> list[str]:
    objectives = {each.value for each in _ticked(context, values, "objectives_")}
    return [
        _(
            "“%(idea)s” serves objective %(code)s, which is not ticked.",
            idea=idea.label,
            code=idea.value[0].upper(),
        )
        for idea in _ticked(context, values, "ideas_")
        if idea.value[0] not in objectives
    ]


def _sizing(values: Values) -> hydraulics.Sizing | None:
    surface, fire_load = values.get("surface"), values.get("fire_load")
    return hydraulics.size(surface, fire_load) if surface and fire_load else None


def _water(sizing: hydraulics.Sizing) -> Values:
    if sizing.foam:
        cannons = sizing.needs(hydraulics.LCM)
        groups = _("%(number)s GLIF, for 34 min", number=cannons)
        return {"flow": sizing.flow, "lances": f"{cannons} LCM 4000", "groups": groups}
    lances = _(
        "%(small)s LDV 500, or %(large)s LDV 1000",
        small=sizing.needs(hydraulics.LDV_500),
        large=sizing.needs(hydraulics.LDV_1000),
    )
    groups = _(
        "%(attack)s GINC. If the water is distant: %(near)s GALIM at 1,000 m, %(far)s at 2,000 m.",
        attack=sizing.needs(hydraulics.GINC),
        near=sizing.needs(hydraulics.GALIM_AT_1000_M),
        far=sizing.needs(hydraulics.GALIM_AT_2000_M),
    )
    return {"flow": sizing.flow, "lances": lances, "groups": groups}


BEHAVIOURS = {"msg-saoielc": InitialOrder()}
