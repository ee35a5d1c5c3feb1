"""A period's incident action plan (PAI): what goes into it, and what it still lacks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Page
from fieldapp.journal.state import Record, State
from fieldapp.language import N_, _
from fieldapp.operations import filing, places, sectors
from fieldapp.operations.documents import Document
from fieldapp.operations.pages import page_of
from fieldapp.operations.subjects import INCIDENT, Subject

OBJECTIVES, ASSIGNMENTS, SAFETY = "sgc-202", "sgc-204", "sgc-208"
_ATTACHED = ("sgc-203", ASSIGNMENTS, "sgc-205", "sgc-206", SAFETY)
FAULTS = {
    "missing": N_("Missing from the plan"),
    "draft": N_("Still a draft"),
    "unapproved": N_("Not approved"),
    "outdated": N_("Its list of attachments is out of date"),
    "newer": N_("A newer draft is not included"),
}


class Piece(NamedTuple):
    """A line of the plan. With no `form_id`, it is the map."""

    title: str
    faults: Sequence[str]
    form_id: str = ""
    subject: Subject = INCIDENT
    document: Document | None = None
    newer: Document | None = None

    @property
    def lacks(self) -> str:
        return " · ".join(_(FAULTS[fault]) for fault in self.faults)


def has_map(state: State) -> bool:
    placed = state.value("SELECT count(*) FROM worksites WHERE NOT withdrawn AND lat IS NOT NULL")
    return bool(
        placed or places.every(state) or any(s.get("outline") for s in sectors.every(state))
    )


def attachments(state: State, period: Record | None, now: int) -> list[str]:
    """What the period holds, as SGC 202 ticks it."""
    held = [each for each in _ATTACHED if filing.of_period(state, each, period, now)]
    return [each.replace("-", "_") for each in held] + (["map"] if has_map(state) else [])


def pieces(state: State, period: Record, now: int) -> list[Piece]:
    """In the plan's order. An earlier period's document never stands in for this one's."""
    found: list[Piece] = []
    for form_id in (OBJECTIVES, *_ATTACHED):
        filed = filing.of_period(state, form_id, period, now)
        if form_id == ASSIGNMENTS:
            found += _assignments(state, filed)
        elif filed or form_id != SAFETY:
            found.append(_piece(form_id, filed))
    return [*found, Piece(_("Map"), () if has_map(state) else ("missing",))]


def _assignments(state: State, filed: list[Document]) -> Iterator[Piece]:
    """One for each sector. A sub-sector's is included if it exists."""
    every = sectors.every(state)
    for sector in every:
        subject = Subject("sector", sector["id"])
        own = [each for each in filed if each.subject == subject]
        if own or not sector.get("parent"):
            yield _piece(ASSIGNMENTS, own, subject, subject.title(state))
    if not every:
        yield _piece(ASSIGNMENTS, [])


def _piece(
    form_id: str, filed: list[Document], subject: Subject = INCIDENT, about: str = ""
) -> Piece:
    """The last one issued stands; failing that, the newest draft."""
    title = " · ".join(filter(None, (str(definition(form_id).title), about)))
    if not filed:
        return Piece(title, ("missing",), form_id, subject)
    document = max(filed, key=lambda each: each.number if each.issue else 0)
    newer = _correction(document) or (None if filed[0].issue or not document.issue else filed[0])
    faults = [*_faults(document), *(["newer"] if newer else [])]
    return Piece(title, faults, form_id, subject, document, newer)


def _correction(document: Document) -> Document | None:
    state, issue = document.state, document.issue
    drafts = state.find("draft", corrects=issue["id"]) if issue else ()
    found = next((each for each in drafts if not each.get("discarded")), None)
    return (
        Document(state, document.form_id, document.subject, document.now, found) if found else None
    )


def _faults(document: Document) -> Iterator[str]:
    if not document.issue:
        yield "draft"
    if not _is_approved(document):
        yield "unapproved"
    if document.form_id == OBJECTIVES and "attachments" in _keys(document):
        held = attachments(document.state, document.period, document.now)
        if document.values.get("attachments", []) != held:
            yield "outdated"


def _keys(document: Document) -> set[str]:
    return {field.key for field in document.form.fields}


def _is_approved(document: Document) -> bool:
    """It takes a name and a signature, where the form has them."""
    return all(map(document.values.get, _keys(document) & {"approved_by", "approved_signature"}))


def cover(state: State, period: Record, plan: Sequence[Piece], now: int) -> Page:
    gaps = [{"part": each.title, "fault": each.lacks} for each in plan if each.faults]
    values = {
        "incident_name": state.incident["name"],
        "built_at": now,
        "period": period["number"],
        "period_start": period["start"],
        "period_end": period["end"],
        "gaps": gaps,
    }
    if objectives := plan[0].document:
        said = objectives.values
        traffic = said.get("traffic_plan") and _("Traffic plan")
        values["by_hand"] = "\n".join(filter(None, (traffic, said.get("other_attachments"))))
        values["approved_by"] = _is_approved(objectives) and said.get("approved_by")
    blank = [key for key in ("gaps", "by_hand", "approved_by") if not values.get(key)]
    form = definition("app-action-plan").fitted(without=blank)
    notice = _("This plan is not complete: see what is left to do.") if gaps else ""
    return page_of(state, form, values, _("Period %(number)s", number=period["number"]), notice)
