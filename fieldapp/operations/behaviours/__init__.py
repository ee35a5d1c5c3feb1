"""What each form does beyond its TOML file. Every module here has a table, BEHAVIOURS, by form id.

A form with no entry is about the incident, and is filled in by hand.
"""

import importlib
import pkgutil
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from fieldapp.doctrine.speech import Part
from fieldapp.forms.definition import Choice, Definition
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import FOREVER
from fieldapp.journal.transaction import Transaction
from fieldapp.operations.figures import Period
from fieldapp.operations.subjects import Subject

if TYPE_CHECKING:
    from fieldapp.operations.documents import Document


class Context(NamedTuple):
    state: State
    form: Definition
    subject: Subject
    now: int
    period: Record | None = None  # the operational period of a periodic form

    @property
    def span(self) -> Period:
        """Its period, or the incident so far."""
        return (
            Period(self.period["start"], self.period["end"]) if self.period else Period(0, FOREVER)
        )

    def all_filed(self, form_id: str) -> list["Document"]:
        """This period's documents of a form, drafts included, newest first."""
        from fieldapp.operations.filing import of_period  # documents are built on behaviours

        return of_period(self.state, form_id, self.period, self.now)

    def filed(self, form_id: str, subject: Subject | None = None) -> Values:
        """The values of a form's newest document of this period, or else of an earlier one."""
        from fieldapp.operations.filing import in_force

        found = in_force(self.state, form_id, self.period, self.now, subject)
        return found.values if found else {}

    @property
    def zone(self) -> str:
        return str(self.state.incident["timezone"])

    def latest(self, *form_ids: str, subject: Subject | None = None) -> Values:
        """The values of the last issue of these forms (or of this one) about the subject."""
        ids = form_ids or (self.form.id,)
        found = self.state.records(
            f"""SELECT data FROM issues WHERE subject = ? AND NOT withdrawn
            AND form IN ({", ".join("?" * len(ids))}) ORDER BY at DESC, clock DESC LIMIT 1""",
            [(subject or self.subject).key, *ids],
        )
        return dict(found[0]["values"]) if found else {}

    def carried(self, *keys: str) -> Values:
        """These answers, as this form last gave them."""
        return {key: value for key, value in self.latest().items() if key in keys}


class Behaviour:
    """A draft's values are `prefill`, then what was typed, then `computed`.

    So whatever nobody typed follows the record until the document is issued.
    """

    about: ClassVar[tuple[str, ...]] = ("incident",)  # the kinds of subject that it may have
    # Keys of the fields that ask for means, which become tracked requests once it is issued.
    asking: ClassVar[tuple[str, ...]] = ()
    # Set for a form that has screens of its own: the endpoint that leads to them.
    screen: ClassVar[str] = ""
    periodic: ClassVar[bool] = False  # it belongs to an operational period
    not_carried: ClassVar[tuple[str, ...]] = ()  # keys left behind when it goes into the next
    later: ClassVar[tuple[str, ...]] = ()  # the keys of a reply, given once it is issued
    confidential: ClassVar[bool] = False  # a team leader's device may not open it
    spoken: ClassVar[bool] = False  # a radio message, which is read aloud and marked as sent

    def choices(self, context: Context) -> Mapping[str, Sequence[Choice]]:
        """Lists that come from the record, by field key."""
        return {}

    def prefill(self, context: Context) -> Values:
        return {}

    def computed(self, context: Context, values: Values) -> Values:
        """The computed fields. `number` and `issued_at` are already among the values."""
        return {}

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        """Write the typed facts that belong in the record, and return the rest for the draft."""
        return changes

    def warnings(self, context: Context, values: Values) -> list[str]:
        return []

    def reminders(self, values: Values) -> list[str]:
        """Warnings that stay once it is issued."""
        return []

    def check(self, context: Context, values: Values) -> None:
        """Raise a Refusal if it cannot be issued."""

    def speech(self, context: Context, values: Values) -> list[Part]:
        """What is said on the radio. It is called with French as the language."""
        return []

    def meets(self, values: Values) -> str | None:
        """The deadline that sending it meets: "ambiance" or "renseignement"."""
        return None

    def issued(self, tx: Transaction, context: Context, issue: Record) -> None:
        """What else issuing it does."""


@cache
def _every() -> dict[str, Behaviour]:
    names = (f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__))
    tables = (getattr(importlib.import_module(name), "BEHAVIOURS", {}) for name in names)
    return {form_id: each for table in tables for form_id, each in table.items()}


def behaviour(form_id: str) -> Behaviour:
    return _every().get(form_id) or Behaviour()
