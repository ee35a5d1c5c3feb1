"""The `sectors` table of a column's frames: the record's sectors, with what each was told."""

from fieldapp.doctrine.names import WITHHELD
from fieldapp.doctrine.text import fold
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import sectors
from fieldapp.operations.behaviours import Context

_FORMS = ("msg-fdf4", "msg-taking-command", "msg-pcc-activation", "msg-saoielc")


def prefilled(context: Context) -> list[Values]:
    """Rows that name no sector of the record, such as a fire's flanks, are kept after them."""
    known = sectors.every(context.state)
    rows: dict[str, Values] = {each["id"]: {} for each in known}
    issues = (context.latest(form_id) for form_id in (*_FORMS, "sd-radio-plan"))
    for issue in sorted(filter(None, issues), key=lambda each: each["issued_at"]):
        for row in issue.get("sectors", ()):
            sector = _named(known, row)
            channel = {"frequency": row["channel"]} if row.get("channel") else {}
            rows.setdefault(sector["id"] if sector else row.get("sector", ""), {}).update(
                row | channel
            )
    for each in known:
        rows[each["id"]] |= {"sector": sectors.title(each), "chief": each.get("chief")}
    keys = [column.key for column in context.form.field("sectors").columns]
    kept = ({key: row[key] for key in keys if row.get(key)} for row in rows.values())
    return [row for row in kept if row]


def name_chiefs(tx: Transaction, changes: Values) -> None:
    """Fill the record's vacancies. A chief is never replaced from here: the page may be stale."""
    for sector, chief in _chiefs(tx, changes):
        if not sector.get("chief"):
            sectors.change(tx, sector["id"], {"chief": chief})


def disagreements(state: State, values: Values) -> list[str]:
    return [
        _(
            "The record has %(chief)s as chief of sector %(name)s. If that has changed,"
            " change it on the sector’s page.",
            chief=sector["chief"],
            name=sectors.label(sector),
        )
        for sector, chief in _chiefs(state, values)
        if sector.get("chief") not in (None, "", chief) and WITHHELD not in chief
    ]


def _chiefs(state: State, values: Values) -> list[tuple[Record, str]]:
    known = sectors.every(state)
    rows = (row for row in values.get("sectors") or () if row.get("chief"))
    return [(sector, row["chief"]) for row in rows if (sector := _named(known, row))]


def _named(known: list[Record], row: Values) -> Record | None:
    label = fold(row.get("sector", "").split(" · ")[0])
    return next((each for each in known if fold(sectors.label(each)) == label), None)
