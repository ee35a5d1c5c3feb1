"""Every hazard that anyone has reported, and where."""

from collections.abc import Iterator

from fieldapp.forms.catalogue import definition
from fieldapp.forms.types import show
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.operations import classification, overview, places, sectors
from fieldapp.operations.behaviours import Context
from fieldapp.operations.subjects import INCIDENT, Subject

_FORMS = ("sd-zone-analysis", "sd-initial-order")
_MOST_PLACES = 40  # named on one line; the others are counted


def rows(context: Context) -> list[Values]:
    """A line for each `hazard`, with `where` it is."""
    state, found = context.state, dict[str, dict[str, None]]()
    mapped = [(places.title(each), _("Map")) for each in overview.map_hazards(state)]
    nameless = overview.nameless(state)
    for hazard, where in (*_on_worksites(state), *mapped):
        found.setdefault(nameless(hazard), {})[where] = None
    recorded = set(found)
    for hazard, where in _in_documents(context):
        # Orders repeat the record's hazards, with their places in brackets.
        repeated = nameless(hazard.rpartition(" (")[0]) in recorded
        if not repeated and (where or nameless(hazard) not in recorded):
            found.setdefault(nameless(hazard), {})[where or _("place not given")] = None
    return [{"hazard": hazard, "where": _listed([*where])} for hazard, where in found.items()]


def _listed(names: list[str]) -> str:
    more = len(names[_MOST_PLACES:])
    return ", ".join(names[:_MOST_PLACES]) + (f" (+{more})" if more else "")


def _on_worksites(state: State) -> Iterator[tuple[str, str]]:
    """Finished ones too: a leak outlasts the search."""
    worksites = state.records(
        """SELECT data FROM worksites WHERE NOT withdrawn AND (json_array_length(data, '$.hazards')
        OR json_extract(data, '$.hazard_details') > '') ORDER BY code_order"""
    )
    for each in worksites:
        yield from ((hazard, each["code"]) for hazard in classification.hazards(each))


def _in_documents(context: Context) -> Iterator[tuple[str, str]]:
    state = context.state
    for subject in (INCIDENT, *(Subject("sector", each["id"]) for each in sectors.every(state))):
        for form_id in _FORMS:
            said, field = context.latest(form_id, subject=subject), definition(form_id).field
            ticked = [show(field("hazards"), [each], "UTC") for each in said.get("hazards", ())]
            for hazard in filter(None, (*ticked, *said.get("hazard_details", "").splitlines())):
                yield hazard, subject.title(state) if subject.id else ""
