"""Something undone on one tablet while another went on working on it."""

from collections.abc import Iterator
from functools import partial

from fieldapp.journal import merges, reliance
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import amendments, log
from fieldapp.operations.disputes import LIVES, WORK, Dispute, Remedy, Side, common

_SHOWN = 8  # actions


def still_in_use(state: State) -> Iterator[Dispute]:
    for undoing in state.records(
        "SELECT data FROM amendments WHERE held NOT NULL ORDER BY clock, id"
    ):
        for line in log.lines_of(state, undoing["submission"])[:1]:
            yield _dispute(state, undoing, line)


def _dispute(state: State, undoing: Record, line: Record) -> Dispute:
    submission, held = undoing["submission"], undoing["held"]
    work = [each for key in undoing["opposed"] for each in log.lines_of(state, key)[:1]]
    work.sort(key=lambda each: each["at"])
    keep = partial(_keep, submission=submission)
    remedies = [Remedy("restore", _("Keep everything") if held else _("Bring it back"), keep)]
    if may_confirm := not _reaches_further(state, undoing):
        remedies.append(Remedy("confirm", _("Confirm the undo"), partial(_confirm, key=submission)))
    sites = {merges.kept_for(state, each["worksite"]) for each in (line, *work)}
    kinds = {each.kind for each in reliance.made_by(state, submission)}
    return Dispute(
        f"undone/{submission}",
        _("Undone on one tablet, but used on another: %(action)s", action=line["text"]),
        [
            common.side(undoing, _("Undone")),
            *(Side(each["text"], each["author"], each["at"]) for each in work[-_SHOWN:]),
        ],
        remedies,
        note=_note(held, may_confirm),
        worksites=sorted(filter(None, sites)),
        rank=WORK if kinds <= {"sector", "team"} else LIVES,
        facts=undoing["opposed"],
    )


def _note(held: bool, may_confirm: bool) -> str:
    if not held:
        return _("Until this is settled, the victim counts as not yet brought out.")
    if may_confirm:
        return _(
            "It stays and counts until this is settled. Confirming the undo also undoes what was"
            " recorded on it, victims included."
        )
    return _("It stays and counts. The undo takes effect once what uses it is moved or undone.")


def _reaches_further(state: State, undoing: Record) -> bool:
    """No tap takes a sector's worksites with it, or the other rows of an import."""
    made = {each.kind for each in reliance.made_by(state, undoing["submission"])}
    used = {kind for key in undoing["opposed"] for kind in _kinds(state, key)}
    return "import" in used or ("sector" in made and not used.isdisjoint({"sector", "worksite"}))


def _kinds(state: State, submission: str) -> list[str]:
    rows = state.rows("SELECT DISTINCT kind FROM journal WHERE submission = ?", [submission])
    return [kind for (kind,) in rows]


def _counting(state: State, submission: str) -> list[str]:
    uses = reliance.uses(state, submission)
    return sorted({use.entry.submission for use in uses if use.counts})


def _keep(tx: Transaction, submission: str) -> None:
    """The work is upheld too, so that it survives a confirmation made on another tablet."""
    amendments.impose(tx, submission, undone=False)
    for key in _counting(tx, submission):
        if not tx.find("amendment", submission=key, undone=True):  # that is its own question
            amendments.impose(tx, key, undone=False, minor=True)


def _confirm(tx: Transaction, key: str) -> None:
    for later in _counting(tx, key):
        _confirm(tx, later)
    amendments.impose(tx, key, undone=True)


FINDERS = [still_in_use]
