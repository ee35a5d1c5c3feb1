"""Boxes 31 and 32 of SGC 209: the public and the responders."""

from fieldapp.forms.definition import Definition
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.operations.behaviours import Context
from fieldapp.operations.casualties import SPANS, Amount, Toll, tolls, total
from fieldapp.operations.figures import Period
from fieldapp.refusal import Refusal

TYPED_GRIDS = ("public_elsewhere", "public_measures", "responders")


def carried(previous: Values) -> Values:
    """The running totals, without what belonged to the last period."""
    return {
        key: {
            row: {"overall": cells["overall"]}
            for row, cells in previous.get(key, {}).items()
            if cells.get("overall") is not None
        }
        for key in TYPED_GRIDS
    }


def computed(context: Context, values: Values, period: Period) -> Values:
    has_sites = context.state.value("SELECT 1 FROM worksites WHERE NOT withdrawn LIMIT 1")
    recorded = tolls(context.state, period) if has_sites else {}
    sums: Values = {"public": {}, "public_total": {"total": {}}, "responders_total": {"total": {}}}
    for span in SPANS:
        public = _typed(context.form, values, "public_elsewhere", span)
        for row, amount in recorded[span].rows.items() if recorded else ():
            public[row] = amount._replace(known=amount.known + public[row].known)
        for row, amount in public.items():
            sums["public"].setdefault(row, {})[span] = amount.value
        measures = _typed(context.form, values, "public_measures", span)
        sums["public_total"]["total"][span] = total((public | measures).values()).value
        responders = _typed(context.form, values, "responders", span)
        sums["responders_total"]["total"][span] = total(responders.values()).value
    return sums | {"public_basis": _basis(recorded) if recorded else None}


def _cells(values: Values, key: str, row: str) -> Values:
    return dict((values.get(key) or {}).get(row) or {})


def _typed(form: Definition, values: Values, key: str, span: str) -> dict[str, Amount]:
    """A blank is unknown, except in a spare row. A blank total is at least the period's number."""
    amounts = {}
    for row in form.field(key).rows:
        cells = _cells(values, key, row.value)
        if cells.get(span) is not None:
            amounts[row.value] = Amount(cells[span])
        elif cells or not row.value.startswith("spare_"):
            amounts[row.value] = Amount(cells.get("period") or 0, whole=False)
    return amounts


def _basis(recorded: dict[str, Toll]) -> str:
    names = {"period": _("This period"), "overall": _("To date")}
    return "\n".join(
        _(
            "%(span)s: rescued alive (box 16) %(rescued)s; found dead (box 17) %(found_dead)s;"
            " died in care %(died_since)s; not yet triaged %(untriaged)s.",
            span=names[span],
            **toll._asdict(),
        )
        for span, toll in recorded.items()
    )


def check(form: Definition, values: Values, previous: Values) -> None:
    for key in TYPED_GRIDS:
        field = form.field(key)
        for row in field.rows:
            cells, where = _cells(values, key, row.value), f"{field.number}{row.label}"
            if cells.get("overall") is not None and cells["overall"] < (cells.get("period") or 0):
                raise Refusal(_("%(row)s: the total is less than this period’s.", row=where))
        before = _cells(previous, key, "dead")
        if known := before.get("overall") or before.get("period"):
            _refuse_fewer_dead(field.number, _cells(values, key, "dead"), known)


def _refuse_fewer_dead(box: str, cells: Values, before: int) -> None:
    least = before + (cells.get("period") or 0)
    if (cells.get("overall") or 0) < least:
        raise Refusal(
            _(
                "%(box)sD: with the previous report’s deaths, the total is at least %(least)s."
                " If that report was wrong, correct it first.",
                box=box,
                least=least,
            )
        )
