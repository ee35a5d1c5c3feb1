"""The classification form. Its facts are the worksite's own fields; the letter is derived."""

from fieldapp.doctrine import positions, triage
from fieldapp.doctrine.headcount import STATED_COUNTS, Headcount
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Definition
from fieldapp.forms.sheet import Page
from fieldapp.forms.types import show
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import timeline
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations.consistency import acting_on
from fieldapp.operations.pages import page_of
from fieldapp.refusal import Refusal

FORM = "sd-classification"


def form(state: State) -> Definition:
    return definition(FORM).fitted(state.incident["edition"])


def category_of(values: Values, edition: str) -> triage.Category:
    return triage.classify(triage.Facts.of(values), edition)


def identification(worksite: Record) -> Values:
    """Boxes E.1 to E.4, which several forms share."""
    position = worksite.get("position")
    return {key: worksite.get(key) for key in ("code", "position", "address", "limits")} | {
        "position_other": position and positions.dms(positions.Position(*position))
    }


def opening_values(state: State, worksite: Record) -> Values:
    """A new assessment starts from the last one, with the counts as they now stand."""
    counts = timeline(state, worksite).headcount.answers()
    return worksite | identification(worksite) | counts | {"at": None}


def page(state: State, worksite: Record) -> Page:
    """The form as it was last filled in."""
    values = worksite | identification(worksite) | {"at": classified_at(state, worksite)}
    values["category"] = category_text(worksite, state.incident["edition"])
    return page_of(state, form(state), values, worksite["code"])


def classified_at(state: State, worksite: Record) -> int | None:
    at: int | None = state.value(
        """SELECT at FROM log WHERE record = ? AND NOT withdrawn
        AND json_extract(data, '$.says.action') = 'worksite.classified' ORDER BY clock DESC""",
        [worksite["id"]],
    )
    return at


def category_text(values: Values, edition: str) -> str:
    """The letter never appears without its edition: D means opposite things in the two."""
    category = category_of(values, edition)
    words = f"{triage.reason(category, edition)} ({triage.EDITIONS[edition]})"
    return f"{category.letter} · {words}" if category.letter else words


def hazards(worksite: Record) -> list[str]:
    field = definition(FORM).field("hazards")
    named = [show(field, [hazard], "UTC") for hazard in worksite.get("hazards") or ()]
    return [*named, *filter(None, [worksite.get("hazard_details")])]


def classify(tx: Transaction, worksite_id: str, changes: Values) -> None:
    """`changes` holds only what the assessor changed from `opening_values`."""
    edition = tx.incident["edition"]
    asked = {field.key for field in form(tx).fields if not field.computed} - {"at"}
    with acting_on(tx, worksite_id) as worksite:
        counts = timeline(tx, worksite, before=tx.at + 1).headcount
        restated = _restated(worksite, counts, tx.at)
        written = {key: value for key, value in (restated | changes).items() if key in asked}
        facts = worksite | written
        if written.keys() & STATED_COUNTS:
            _check_counts(facts, changes, counts)
        says = {
            "action": "worksite.classified",
            "code": worksite["code"],
            "letter": category_of(facts, edition).letter or "–",
            "echoed": _echoed(tx, worksite, written.keys() - changes.keys()),
        }
        tx.update("worksite", worksite_id, written | {"classified": True}, says)


def _restated(worksite: Record, counts: Headcount, at: int) -> Values:
    """The form showed the counts as they stand, so the letter must follow those."""
    if any(stated_at > at for stated_at, *_rest in worksite["statements"]):
        return {}
    answers = counts.answers()
    return {fact: people for fact, people in answers.items() if people != worksite.get(fact)}


def _echoed(state: State, worksite: Record, untouched: set[str]) -> list[str]:
    """The counts that only repeat the marks, and so must follow when a mark is undone or moved."""
    clashing = state.rows("SELECT field FROM clashes WHERE record = ?", [worksite["id"]])
    return sorted(untouched - {fact for (fact,) in clashing})


def _check_counts(facts: Values, changes: Values, counts: Headcount) -> None:
    for key, marked, known in (
        ("confirmed_live", counts.live_marked, counts.trapped),
        ("deceased", counts.dead_marked, counts.dead),
    ):
        if key in changes and (changes[key] or 0) < marked:
            raise Refusal(
                _("V marks already count %(num)s. Correct the marks to go lower.", num=marked), key
            )
        if key in changes and changes[key] is None and known:
            raise Refusal(
                _("Already confirmed: %(num)s. Give a number, or 0 if there are none.", num=known),
                key,
            )
    missing, confirmed = facts.get("missing"), facts.get("confirmed_live") or 0
    if counts.edition == "2015" and missing is not None and missing < confirmed:
        raise Refusal(
            _(
                "The missing include the confirmed live, so they are at least %(num)s.",
                num=confirmed,
            ),
            "missing",
        )
