"""What the SGC forms say of a sector: which cells name it, its work and its hazards."""

import re
from collections.abc import Iterable, Sequence

from fieldapp.doctrine.text import fold, shortened
from fieldapp.forms.catalogue import definition
from fieldapp.forms.types import is_blank, show
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State, among
from fieldapp.language import _
from fieldapp.operations import classification, order_facts, sectors, zones
from fieldapp.operations.behaviours import Context
from fieldapp.operations.subjects import Subject

_NAMED_WORKSITES = 12
_BETWEEN = re.compile(r"[,;/+&]| (?:et|and) ")
_PREFIX = re.compile(r"^(?:secteur|sector|division)s? ")


def row(**cells: object) -> Values:
    return {key: cell for key, cell in cells.items() if not is_blank(cell)}


def named_in(every: Sequence[Record], cell: str | None) -> set[str]:
    """The ids of the sectors in `a`, `A · Old town` or `Divisions A et B`."""
    parts = _BETWEEN.split((cell or "").partition("·")[0].lower())
    labels = {_PREFIX.sub("", part.strip()).upper() for part in parts}
    return {each["id"] for each in every if sectors.label(each) in labels}


def family(state: State, sector: Record) -> set[str]:
    """Itself, its sub-sectors and the sector that it is part of."""
    return set(filter(None, (sector.get("parent"), *(sectors.members(state, sector["id"]) or ()))))


def total(counts: Iterable[int | None]) -> int | Values | None:
    """With a count unknown, the sum of the others is only a floor."""
    every = list(counts)
    known = [count for count in every if count is not None]
    if not known:
        return None
    return sum(known) if len(known) == len(every) else {"at_least": sum(known)}


def open_work(state: State, sector_ids: Sequence[str | None]) -> str | None:
    where, parameters = among("sector", sector_ids)
    sql = f"""SELECT code FROM worksites WHERE withdrawn = 0 AND state != 'finished' AND {where}
        ORDER BY priority"""
    codes = [code for (code,) in state.rows(sql, parameters)]
    return _("Open worksites, most urgent first: %(list)s.", list=_few(codes)) if codes else None


def hazards(context: Context, sector: Record | None) -> dict[str, str]:
    """Each hazard of a sector, less its sub-sectors, and a line that says where it is.

    With no sector: those of the incident's zone analysis, of the map, and of worksites in none.
    Finished worksites count too, since a leak outlasts the search.
    """
    found: dict[str, list[str]] = {}
    for site in context.state.records(
        """SELECT data FROM worksites WHERE withdrawn = 0 AND sector IS ?
        AND (json_array_length(data, '$.hazards') OR json_extract(data, '$.hazard_details') > '')
        ORDER BY code_order""",
        [sector and sector["id"]],
    ):
        for name in classification.hazards(site):
            found.setdefault(name, []).append(site["code"])
    lines = {name: f"{name} ({_few(codes)})" for name, codes in found.items()}
    wider = [*_analysed(context, sector), *([] if sector else _mapped(context.state))]
    return lines | {name: name for name in wider if name not in lines}


def _analysed(context: Context, sector: Record | None) -> list[str]:
    """What a zone analysis adds to the worksites' hazards, with which it opens."""
    subject = Subject("sector", sector["id"]) if sector else Subject()
    analysis = context.latest(zones.FORM, subject=subject)
    if not analysis:
        return []
    known = zones.hazards(context.state, subject.scope(context.state))
    field = definition(zones.FORM).field("hazards")
    ticked = [each for each in analysis.get("hazards", ()) if each not in known["hazards"]]
    details = filter(None, analysis.get("hazard_details", "").splitlines())
    return [
        *(show(field, [each], context.zone) for each in ticked),
        *(line for line in details if line not in known["hazard_details"]),
    ]


def _mapped(state: State) -> list[str]:
    return [
        f"{label} · {place}"
        for kind, label in (("hazard", _("Hazard")), ("exclusion", _("Exclusion zone")))
        for place in order_facts.posts(state, kind)
    ]


def _few(codes: Sequence[str]) -> str:
    named, more = ", ".join(codes[:_NAMED_WORKSITES]), len(codes) - _NAMED_WORKSITES
    return _("%(list)s and %(count)s more", list=named, count=more) if more > 0 else named


def left_out(names: Sequence[str]) -> list[str]:
    """A table that someone typed in no longer follows the record: say what it lacks."""
    listed = shortened("; ".join(names), 400)
    return [_("In the record, but not on this form: %(list)s.", list=listed)] if names else []


def mentions(text: str | None, name: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(fold(name))}(?!\w)", fold(text or "")))
