"""The log (historique): one sentence per action, in the reader's language, and free notes."""

from fieldapp.doctrine import times
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Page
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Condition, Parameters, Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _, ngettext
from fieldapp.operations import sentences, teams
from fieldapp.operations.pages import page_of


def sentence(says: Values, zone: str) -> str:
    action = says["action"]
    if action == "note":
        return " · ".join(filter(None, (says.get("code"), says["text"])))
    if action.startswith("mark."):
        what = _mark_words(action.removeprefix("mark."), says["people"])
        return _("%(code)s V%(location)s: %(what)s.", what=what, **says)
    wording = sentences.every().get(action)
    if not isinstance(wording, str):
        return wording(says, zone) if wording else str(action)
    words = dict(says)
    if "of" in says:
        words["of"] = sentence(says["of"], zone)
    if "time" in says:
        words["time"] = times.show_time(says["time"], zone)
    if "state" in says:
        words["state"] = _(teams.STATES.get(says["state"], "?")).lower()
    return _(wording, **words)


def _mark_words(kind: str, people: int) -> str:
    return {
        "live": ngettext("%(num)s live victim confirmed", "%(num)s live victims confirmed", people),
        "dead": ngettext("%(num)s dead victim confirmed", "%(num)s dead victims confirmed", people),
        "extracted": ngettext(
            "%(num)s victim extracted alive", "%(num)s victims extracted alive", people
        ),
        "died": ngettext(
            "%(num)s victim died before extraction",
            "%(num)s victims died before extraction",
            people,
        ),
        "removed": ngettext("%(num)s body removed", "%(num)s bodies removed", people),
    }.get(kind) or _("possible victims")


def add_note(tx: Transaction, text: str, worksite_id: str | None = None) -> None:
    says = {"action": "note", "text": text}
    if worksite_id:
        says["code"] = tx.get("worksite", worksite_id)["code"]
    tx.create("note", {"worksite": worksite_id}, says)


def lines(
    state: State, worksite_id: str | None = None, offset: int = 0, size: int = -1
) -> list[Record]:
    """Newest first. Each has text, at, written_at, author, worksite, submission and withdrawn."""
    where = "worksite = :worksite" if worksite_id else "minor = 0"
    return _worded(
        state,
        f"WHERE {where} ORDER BY at DESC, clock DESC LIMIT :size OFFSET :offset",
        {"worksite": worksite_id, "size": size, "offset": offset},
    )


def matching(state: State, condition: Condition, size: int) -> list[Record]:
    """Oldest first."""
    where, parameters = condition
    return _worded(state, f"WHERE {where} ORDER BY at, clock LIMIT {size:d}", parameters)


def lines_of(state: State, submission: str) -> list[Record]:
    """What one action said, in order, with its main lines ahead of its minor ones."""
    return _worded(
        state, "WHERE submission = :key ORDER BY minor, clock LIMIT 5", {"key": submission}
    )


def _worded(state: State, clause: str, parameters: Parameters) -> list[Record]:
    zone = state.incident["timezone"]
    found = state.records(f"SELECT data FROM log {clause}", parameters)
    return [line | {"text": readable(line["says"], zone)} for line in found]


def readable(says: Values, zone: str) -> str:
    """One odd line from another tablet must not take the whole log with it."""
    try:
        return sentence(says, zone)
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError):
        return str(says.get("action"))


def page(state: State, worksite: Record | None = None, offset: int = 0, size: int = -1) -> Page:
    rows = [
        line | {"action": _("[undone] %(text)s", **line) if line["withdrawn"] else line["text"]}
        for line in reversed(lines(state, worksite["id"] if worksite else None, offset, size))
    ]
    subject = worksite["code"] if worksite else ""
    return page_of(state, definition("sd-log"), {"lines": rows}, subject)


def future_time(state: State, now: int) -> int | None:
    """The latest time in the log, if it is still to come: a clock is wrong, or was."""
    latest: int | None = state.value(
        "SELECT max(at) FROM log WHERE minor = 0 AND at > ? AND NOT withdrawn",
        [now + 5 * times.MINUTE],
    )
    return latest
