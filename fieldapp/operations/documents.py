"""A document as it stands: not yet saved, a draft, or issued and frozen."""

from dataclasses import dataclass, replace
from functools import cached_property

from fieldapp.doctrine import times
from fieldapp.doctrine.speech import Part, as_text
from fieldapp.forms.catalogue import APP_SET
from fieldapp.forms.definition import Definition, Field, Section, Text
from fieldapp.forms.sheet import Page
from fieldapp.forms.types import is_blank
from fieldapp.journal.entry import Values, canonical, digest
from fieldapp.journal.state import Record, State
from fieldapp.language import _, language, speaking
from fieldapp.operations import adapted, periods
from fieldapp.operations.behaviours import Behaviour, Context, behaviour
from fieldapp.operations.pages import page_of
from fieldapp.operations.subjects import Subject
from fieldapp.operations.withholding import Flag, Screen
from fieldapp.refusal import NotFound

TYPED = "typed."  # a draft has a field for each answer, so that two people's answers combine
MESSAGES = "messages"  # the one series in which a subject's radio messages are numbered
CLEARED = "cleared."  # with a flag's key: someone stated that it is not a victim's name
_AS_READ = Field("as_read", "longtext", Text("Texte du message", "Text of the message"))


@dataclass(frozen=True)
class Document:
    state: State
    form_id: str
    subject: Subject
    now: int
    draft: Record | None = None
    signature: Values | None = None  # who is at the screen, for a document not yet saved
    period_id: str | None = None  # likewise, the period that it is wanted for

    @property
    def behaviour(self) -> Behaviour:
        return behaviour(self.form_id)

    @property
    def series(self) -> str:
        return MESSAGES if self.behaviour.spoken else self.form_id

    @cached_property
    def definition(self) -> Definition:
        if self.draft:
            return adapted.of_record(self.state, self.draft)
        return adapted.offered(self.state, self.form_id)

    @cached_property
    def period(self) -> Record | None:
        """Chosen at the first save. If none was set by then, it is the one nearest that time."""
        if not self.behaviour.periodic:
            return None
        chosen = self.state.peek("period", (self.draft or {}).get("period") or self.period_id)
        if chosen and not chosen["withdrawn"]:
            return chosen
        return periods.nearest(self.state, self.draft["at"] if self.draft else self.now)

    @cached_property
    def context(self) -> Context:
        edition = self.state.incident["edition"]
        form = self.definition.fitted(edition)
        plain = Context(self.state, form, self.subject, self.now, self.period)
        return plain._replace(form=plain.form.fitted(edition, self.behaviour.choices(plain)))

    @property
    def form(self) -> Definition:
        return self.context.form

    @property
    def editable(self) -> Definition:
        return self.form.as_draft(self.behaviour.later if (self.draft or {}).get("reply") else ())

    @cached_property
    def issue(self) -> Record | None:
        return next(
            iter((self.draft and self.state.find("issue", draft=self.draft["id"])) or ()), None
        )

    @cached_property
    def corrects(self) -> Record | None:
        """The issue that this is a new version of."""
        return self.state.peek("issue", (self.draft or {}).get("corrects"))

    @cached_property
    def replaced_by(self) -> Record | None:
        later = self.issue and self.state.find("issue", corrects=self.issue["id"])
        return later[-1] if later else None

    @cached_property
    def number(self) -> int:
        if known := self.issue or self.corrects:
            return int(known["number"])
        return 1 + int(
            self.state.value(
                """SELECT coalesce(max(number), 0) FROM issues
                WHERE subject = ? AND series = ? AND NOT withdrawn""",
                [self.subject.key, self.series],
            )
        )

    @cached_property
    def previous_message(self) -> Record | None:
        """The one sent before this about the same subject, whatever its form."""
        found = self.state.records(
            """SELECT data FROM issues WHERE subject = ? AND series = ? AND number < ?
            AND NOT withdrawn ORDER BY number DESC, at DESC, clock DESC LIMIT 1""",
            [self.subject.key, MESSAGES, self.number],
        )
        return found[0] if found else None

    @cached_property
    def _screen(self) -> Screen:
        stated = dict.fromkeys((self.previous_message or {}).get("cleared", ()), True)
        own = (self.draft or {}).items()
        stated |= {key.removeprefix(CLEARED): yes for key, yes in own if key.startswith(CLEARED)}
        return Screen(self.state, {key for key, yes in stated.items() if yes})

    @property
    def flags(self) -> list[Flag]:
        """The register's names that an unsent message holds, found while wording it."""
        return list(self._screen.flags.values()) if not self.issue and self.speech else []

    @cached_property
    def values(self) -> Values:
        """What is shown, frozen and printed: for a message, without victims' names."""
        if self.issue or not self.behaviour.spoken:
            return self.written
        return self._screen.values(self.form.fields, self.written)

    @cached_property
    def written(self) -> Values:
        """The values as they were typed, for editing."""
        if self.issue:
            return dict(self.issue["values"], issued_at=self.issue["at"])
        draft = self.draft or {}
        typed = {k.removeprefix(TYPED): v for k, v in draft.items() if k.startswith(TYPED)}
        with speaking("fr" if self.behaviour.spoken else language()):
            start = self.corrects["values"] if self.corrects else self._prefilled()
            values = start | typed | {"number": self.number, "issued_at": self.now}
            values |= self.behaviour.computed(self.context, values)
        keys = {field.key for field in self.form.fields} | {"number", "issued_at"}
        return {key: value for key, value in values.items() if key in keys and not is_blank(value)}

    def _prefilled(self) -> Values:
        signature = self.draft.get("signature") if self.draft else self.signature
        known = self.behaviour.prefill(self.context)
        return (signature or {}) | {k: value for k, value in known.items() if not is_blank(value)}

    @cached_property
    def speech(self) -> list[Part]:
        if self.issue:
            return [Part(*each) for each in self.issue.get("speech", ())]
        with speaking("fr"):
            said = self.behaviour.speech(self.context, self.values)
        return self._screen.speech(said) if said else []

    @property
    def warnings(self) -> list[str]:
        open_points = [] if self.issue else self.behaviour.warnings(self.context, self.values)
        return [*self.behaviour.reminders(self.values), *open_points]

    @property
    def lacking(self) -> str:
        """The required fields that are still blank, in words."""
        blank = (f for f in self.form.fields if f.required and is_blank(self.values.get(f.key)))
        return ", ".join(each.title.rstrip("? \u00a0\u202f") for each in blank)

    @property
    def fingerprint(self) -> str:
        """Differs if what a page showed is no longer so. Time passing does not change it."""
        steady = [f.key for f in self.form.fields if f.type not in ("time", "when", "picture")]
        return digest(canonical([self.values.get(key) for key in steady]))[:16]

    @property
    def heading(self) -> str:
        title = _(
            "%(subject)s, no. %(number)s",
            subject=self.subject.title(self.state),
            number=self.number,
        )
        if self.subject.kind == "victim" and self.number == 1:
            title = self.subject.title(self.state)  # "Victim no. 3, no. 1" would only confuse
        if not self.corrects:
            return title
        version = self.corrects["version"] + 1
        return _("%(title)s, version %(version)s", title=title, version=version)

    @property
    def page(self) -> Page:
        page = self._filled_form()
        if not self.speech:
            return page
        form = replace(page.form, sections=(Section(Text(), (_AS_READ,)), *page.form.sections))
        return replace(page, form=form, values={**page.values, _AS_READ.key: as_text(self.speech)})

    def _filled_form(self) -> Page:
        if not self.issue:
            notice = _("Draft: this document has not been issued.")
            return page_of(self.state, self.form, self.values, self.heading, notice)
        at = times.show_time(self.issue["at"], self.context.zone)
        subject = _("%(title)s, issued %(time)s", title=self.heading, time=at)
        notice = _("A corrected version replaces this document.") if self.replaced_by else ""
        return page_of(self.state, self.form, self.values, subject, notice)


def of_draft(state: State, draft: Record, now: int) -> Document:
    return Document(state, draft["form"], Subject.of(draft), now, draft)


def saved(state: State, draft_id: str, now: int) -> Document:
    draft = state.get("draft", draft_id)
    if draft.get("discarded") and not state.find("issue", draft=draft_id):
        raise NotFound(_("That draft was discarded."))
    return of_draft(state, draft, now)


def new(
    state: State,
    form_id: str,
    subject: Subject,
    now: int,
    signature: Values | None = None,
    period_id: str | None = None,
) -> Document:
    subject.record(state)
    acts = behaviour(form_id)
    if adapted.offered(state, form_id).set == APP_SET or acts.screen:
        raise NotFound(_("There is no form “%(id)s”.", id=form_id))
    if subject.kind not in acts.about:
        raise NotFound(_("Open this form from the worksite, sector or victim that it is about."))
    return Document(state, form_id, subject, now, None, signature, period_id)
