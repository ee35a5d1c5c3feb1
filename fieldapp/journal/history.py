"""The entries of one record, as they now stand."""

from fieldapp.journal.entry import Entry
from fieldapp.journal.fold import Amended
from fieldapp.journal.legibility import flaw
from fieldapp.journal.state import State


def entries_of(state: State, record_id: str) -> list[Amended]:
    return sorted_out(state, record_id)[0]


def sorted_out(state: State, record_id: str) -> tuple[list[Amended], list[Entry]]:
    """Those that can be read, and those that are left out."""
    amended, illegible = [], []
    for body, undone, held, moved_to in state.rows(
        """SELECT body, undone, held, moved_to FROM journal
        LEFT JOIN amendments USING (submission) WHERE record = ?""",
        [record_id],
    ):
        entry = Entry.read(body)
        if flaw(entry):
            illegible.append(entry)
        else:
            amended.append(Amended(entry, moved_to or entry.happened_at, bool(undone and not held)))
    return amended, illegible
