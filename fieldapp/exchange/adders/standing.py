"""What a row says of a worksite's victims, hazards, category and progress."""

import re
from dataclasses import dataclass, field

from fieldapp.doctrine import triage
from fieldapp.exchange import cells, reimport
from fieldapp.exchange.batch import Batch
from fieldapp.exchange.features import Feature
from fieldapp.exchange.meanings import MEANINGS
from fieldapp.forms.types import COUNT_LIMIT, LINE_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.language import N_, _

_COUNTS = ("trapped", "missing", "rescued", "dead")
_FOLLOWING = ("parent", "level", "teams", "identified_at")  # from what is read, in our exports
_HAZARDS = {
    "gas": "gaz",
    "electricity": "electricite",
    "water": "eau",
    "collapse": "effondrement",
    "explosion": "",
    "fire": "incendie feu",
    "chemical": "chimique",
    "radiological": "radiologique",
    "asbestos": "amiante",
}
_NO_HAZARD = {"": "aucun aucune neant ras non none no 0"}
_STATES = {"waiting": "enattente", "active": "encours", "finished": "termine"}
_COUNTED = N_("Their victims now count in the reports, as of this import: no. %(features)s.")
_OTHER_COUNTS = N_("Already there with other counts, which were not changed: no. %(features)s.")
_UNLETTERED = N_(
    "Category not kept, being of another triage edition or at odds with the counts."
    " Classify these worksites again: no. %(features)s."
)
_LEFT_OPEN = N_("Left open, since someone is still trapped: no. %(features)s.")
_IDLE = N_("Waiting until a team is assigned here: no. %(features)s.")
_DAMAGED = N_(
    "The details for re-import are damaged, so the teams’ past work is not kept: no. %(features)s."
)


@dataclass
class Standing:
    trapped: int = 0
    missing: int | None = None
    rescued: int = 0
    dead: int = 0
    hazards: Values = field(default_factory=dict)
    finished: bool = False
    details: reimport.Details = field(default_factory=reimport.Details)


def read(batch: Batch, feature: Feature, ours: str) -> Standing:
    """`ours` is this incident's triage edition."""

    def text(meaning: str) -> str | None:
        return batch.described.text(feature, meaning)

    counts = _counts(batch, feature)
    trapped, rescued, dead = (counts[key] or 0 for key in ("trapped", "rescued", "dead"))
    standing = Standing(trapped, counts["missing"], rescued, dead, _hazards(batch, feature))
    if any(counts.values()):
        batch.note(_COUNTED, feature)
    theirs = text("edition")
    if is_export := theirs in triage.EDITIONS:
        standing.details = _details(batch, feature)
        for meaning in _FOLLOWING:
            text(meaning)
    # In another table, “category” or “status” is as likely to be a building's or a survey's.
    meant = {key for key in ("category", "status") if is_export or key in batch.described.columns}
    letter = (text("category") or "").upper() if "category" in meant else ""
    if is_export and theirs != ours:
        _convert(standing, ours)
    if letter and ((is_export and theirs != ours) or not _classify(standing, letter, ours)):
        batch.note(_UNLETTERED, feature)
    if "status" in meant:
        _progress(batch, feature, standing)
    return standing


def compare(batch: Batch, feature: Feature, worksite: Record) -> None:
    """For a row whose worksite is already here."""
    here = worksite | {"missing": worksite["missing_now"] if worksite["missing_known"] else None}
    if any(people not in (None, here[key]) for key, people in _counts(batch, feature).items()):
        batch.note(_OTHER_COUNTS, feature)


def _counts(batch: Batch, feature: Feature) -> dict[str, int | None]:
    texts = {key: batch.described.text(feature, key) for key in _COUNTS}
    return {
        key: cells.count(text, _(MEANINGS[key][0]), COUNT_LIMIT) if text else None
        for key, text in texts.items()
    }


def _details(batch: Batch, feature: Feature) -> reimport.Details:
    text = batch.described.text(feature, "reimport")
    details = reimport.read(text) if text else reimport.Details()
    if details is None:
        batch.note(_DAMAGED, feature)
    return details or reimport.Details()


def _convert(standing: Standing, edition: str) -> None:
    """The missing include the confirmed live in 2015, and not in 2020."""
    standing.details = standing.details._replace(facts=None)
    if standing.missing is not None:
        change = standing.trapped if edition == "2015" else -standing.trapped
        standing.missing = max(0, standing.missing + change)


def _classify(standing: Standing, letter: str, edition: str) -> bool:
    """Find answers that give this letter: those exported, else its own with the row's counts."""
    exported, implied = standing.details.facts or {}, triage.implied_by(letter, edition)
    counts = {"missing": standing.missing, "confirmed_live": standing.trapped}
    counts |= {"deceased": standing.dead} if edition == "2020" else {}
    for facts in (exported, exported | implied, counts | implied):
        if triage.classify(triage.Facts.of(facts), edition).letter == letter:
            standing.details = standing.details._replace(facts=facts)
            return True
    standing.details = standing.details._replace(facts=None)
    return False


def _progress(batch: Batch, feature: Feature, standing: Standing) -> None:
    text = batch.described.text(feature, "status")
    state = cells.strict_choice(text, _("State"), _STATES)
    standing.finished = state == "finished" and not standing.trapped
    if state == "finished" and standing.trapped:
        batch.note(_LEFT_OPEN, feature)
    if state == "active" and all(each.completed or each.until for each in standing.details.work):
        batch.note(_IDLE, feature)


def _hazards(batch: Batch, feature: Feature) -> Values:
    """A hazard that is not in the form's list is kept in words."""
    given = batch.described.value(feature, "hazards")
    is_list = isinstance(given, list)
    text = ",".join(map(str, given)) if is_list else batch.described.text(feature, "hazards") or ""
    named, others = [], []
    for word in filter(None, map(str.strip, re.split("[,;]", text))):
        if hazard := cells.choice(word, _HAZARDS):
            named.append(hazard)
        elif cells.choice(word, _NO_HAZARD) is None:
            others.append(word)
    words = ", ".join(filter(None, (*others, batch.described.text(feature, "hazard_details"))))
    details = batch.fitted(feature, words, LINE_LIMIT)
    found = {"hazards": list(dict.fromkeys(named)), "hazard_details": details}
    return {key: value for key, value in found.items() if value}
