"""The kinds of record, and the state table that each is kept in.

A state table has `id`, `at`, `clock`, `withdrawn`, the whole record as JSON in `data`, and the
columns named here, copied out of the record so that they can be indexed.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fieldapp.journal.fold import Caution


@dataclass(frozen=True)
class Kind:
    table: str
    references: Mapping[str, str] = field(default_factory=dict)  # column: kind it points to
    columns: tuple[str, ...] = ()
    indexes: tuple[str, ...] = ()
    cautions: Mapping[str, Caution] = field(default_factory=dict)
    feeds: str | None = None  # the column naming the worksite whose summary depends on it

    @property
    def all_columns(self) -> tuple[str, ...]:
        return (*self.references, *self.columns)


def _most(people: int | None) -> float:
    """Unknown keeps rescuers searching more than zero does, and less than one."""
    return 0.5 if people is None else people


def _longest(value: list[str] | str | None) -> int:
    return len(value or ())


_APART = {"same_as": lambda kept: not kept}
_ABOUT = {"worksite": "worksite", "sector": "sector", "victim": "victim"}
_FILED = ("form", "subject", "corrects")

# In the order they are rebuilt: a worksite's summary reads the kinds above it.
KINDS = {
    "amendment": Kind(
        "amendments",
        columns=("submission", "undone", "held", "moved_to"),
        indexes=("submission", "held"),
        cautions={"undone": lambda undone: not undone},
    ),
    "incident": Kind("incident", columns=("edition",), cautions={"closed": lambda shut: not shut}),
    "merge": Kind("merges", {"worksite": "worksite"}, columns=("apart",), feeds="worksite"),
    "sector": Kind("sectors", {"parent": "sector"}, cautions=_APART),
    "team": Kind("teams", cautions=_APART),
    "posting": Kind("postings", {"team": "team", "sector": "sector"}, columns=("type", "state")),
    "status": Kind("statuses", {"team": "team"}, columns=("code",), indexes=("code, at",)),
    "contact": Kind("contacts", {"team": "team"}),
    "command": Kind("commands"),
    "call": Kind(
        "calls",
        columns=("alert", "lifted"),
        indexes=("at, clock", "alert"),
        cautions={"lifted": lambda lifted: not lifted},
    ),
    "location": Kind(
        "locations", {"worksite": "worksite"}, ("number",), ("withdrawn, worksite, number",), _APART
    ),
    "mark": Kind(
        "marks",
        {"worksite": "worksite", "location": "location"},
        cautions={"people": _most},
        feeds="worksite",
    ),
    "step": Kind("steps", {"worksite": "worksite", "team": "team"}, feeds="worksite"),
    "victim": Kind(
        "victims",
        {"worksite": "worksite", "mark": "mark"},
        columns=("number", "triage", "search"),
        indexes=("withdrawn, at, clock", "withdrawn, triage", "withdrawn, worksite, number"),
        cautions=_APART,
    ),
    "worksite": Kind(
        "worksites",
        {"sector": "sector", "parent": "worksite"},
        columns=(
            *("code", "code_order", "priority", "pin", "state", "letter", "search", "source"),
            *("trapped", "missing_now", "missing_unknown", "lat", "lon", "hazardous"),
            *("device", "street", "doubted", "overdrawn", "latest", "warnings"),
        ),
        indexes=(
            *("withdrawn, priority", "withdrawn, code_order", "source", "pin", "lat, lon"),
            "withdrawn, sector, state, letter, trapped, missing_now, missing_unknown",
            "withdrawn, hazardous, state, priority",
            *("withdrawn, code", "withdrawn, parent, device", "street", "doubted", "overdrawn"),
            "withdrawn, state, priority, letter, trapped, pin, id",
            *("withdrawn, trapped, priority", "withdrawn, sector, warnings", "latest"),
        ),
        cautions={
            "confirmed_live": _most,
            "missing": _most,
            "deceased": _most,
            "hazards": _longest,
            "hazard_details": _longest,
            "repaint": bool,
        },
        feeds="parent",
    ),
    "sketch": Kind("sketches", {"worksite": "worksite"}),
    "photo": Kind("photos", {"worksite": "worksite"}, columns=("content",)),
    "clearance": Kind("clearances", {"worksite": "worksite"}),
    "place": Kind("places"),
    "period": Kind("periods", cautions=_APART),
    "handover": Kind("handovers", columns=("number",)),
    "note": Kind("notes", {"worksite": "worksite", "sector": "sector"}, ("accepts",), ("accepts",)),
    "document": Kind(
        "documents",
        {"worksite": "worksite", "sector": "sector", "corrects": "document"},
        columns=("form",),
        indexes=("form, worksite, sector",),
    ),
    "draft": Kind("drafts", _ABOUT, ("form", "subject", "corrects", "discarded", "period"), _FILED),
    "issue": Kind(
        "issues",
        _ABOUT | {"draft": "draft", "corrects": "issue"},
        columns=("form", "subject", "series", "number", "meets", "search"),
        indexes=("subject, series, number", "subject, at", "series, at", "form, at"),
    ),
    "request": Kind(
        "requests",
        _ABOUT,
        columns=("state",),
        indexes=("state, at",),
        cautions={"state": lambda state: state in ("asked", "granted")},
    ),
    "layer": Kind("layers", columns=("content",)),
    "address_file": Kind("address_files", columns=("content",)),
    "import": Kind("imports"),
    "range": Kind(
        "ranges",
        columns=("holder", "device", "first", "last", "released"),
        indexes=("holder", "last"),
    ),
    "tablet": Kind("tablets", columns=("device",), cautions={"retired": lambda out: not out}),
    "clock_notice": Kind("clock_notices", columns=("device",)),
}
