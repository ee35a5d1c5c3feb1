"""A frame that holds several things to say in turn. Its `stage` picks the one that is said."""

from collections.abc import Callable, Mapping
from typing import ClassVar, NamedTuple

from fieldapp.doctrine import positions, speech
from fieldapp.doctrine.speech import Part
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import command_chain
from fieldapp.operations.behaviours import Context, frame_parts, sector_rows
from fieldapp.operations.behaviours.answers import Answers
from fieldapp.operations.behaviours.message import Message
from fieldapp.refusal import Refusal

COLUMN_FORMS = ("msg-fdf4", "msg-taking-command", "msg-pcc-activation")
_PLACES = {"command_post": "command_post", "transit_point": "crm"}
_PLANNED = {
    "command_channel": "channel",
    "operations_channel": "codis_channel",
    "transit_frequency": "reception_channel",
}
_NEVER_CARRIED = ("urgent", "recipient", "sender")


class Stage(NamedTuple):
    says: Callable[[Answers], list[Part]]
    then: str  # the stage offered next
    meets: str | None = None
    takes_command: bool = False
    to: str = ""  # who hears it, if not the control room


class Staged(Message):
    """Whatever is asked for is said, at any stage, so that no request is tracked unspoken."""

    stages: ClassVar[Mapping[str, Stage]]
    role: ClassVar[str] = "Chef de colonne"  # the call sign before taking command
    shared: ClassVar[tuple[str, ...]] = ()  # answers that any earlier message may have given
    fleeting: ClassVar[tuple[str, ...]] = ()  # answers that hold for one message only

    def stage(self, values: Values) -> Stage:
        return self.stages.get(values.get("stage") or "") or next(iter(self.stages.values()))

    def opening(self, context: Context) -> Values:
        """What the frame's first message starts with."""
        keys = {field.key for field in context.form.fields}
        own = context.latest(*COLUMN_FORMS) if context.form.id in COLUMN_FORMS else {}
        placed = {key: frame_parts.located(context, kind) for key, kind in _PLACES.items()}
        return {key: place for key, place in placed.items() if place and key in keys} | {
            "stage": next(iter(self.stages)),
            "takes_command": True,
            "cos_name": own.get("cos_name"),
        }

    def prefill(self, context: Context) -> Values:
        last = context.latest()
        dropped = (*_NEVER_CARRIED, *self.asking, *self.fleeting)
        keys = [f.key for f in context.form.fields if not f.computed and f.key not in dropped]
        known = context.carried(*keys) if last else self.opening(context)
        known |= frame_parts.earlier(context, *self.shared)
        plan = context.latest("sd-radio-plan")
        for key, planned in _PLANNED.items():
            if plan.get(planned) and (
                key not in known or plan["issued_at"] > last.get("issued_at", 0)
            ):
                known[key] = plan[planned]
        if last:
            known["stage"] = self.stage(last).then
        if "sectors" in keys:
            known["sectors"] = sector_rows.prefilled(context)
        name = known.get("cos_name")
        commands = name and command_chain.holds(context.state, name)
        sender = name if commands else last.get("sender") or self.role
        return super().prefill(context) | known | {"sender": sender}

    def computed(self, context: Context, values: Values) -> Values:
        found = super().computed(context, values)
        for key, source in (("dfci", "position"), ("fire_dfci", "fire_position")):
            if point := values.get(source):
                found[key] = positions.dfci.write(positions.Position(*point))
        listener = self.stage(values).to
        if listener and values.get("recipient") in (None, super().prefill(context)["recipient"]):
            # Kept apart from `recipient`, which the next message would inherit.
            found |= {"recipient": None, "listener": listener}
        return found

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        sector_rows.name_chiefs(tx, changes)
        return changes

    def requested(self, answers: Answers) -> list[str]:
        return [answers.asked(*self.asking)]

    def speech(self, context: Context, values: Values) -> list[Part]:
        heard = {"recipient": values.get("recipient") or values.get("listener")}
        return super().speech(context, values | heard)

    def body(self, context: Context, values: Values) -> list[Part]:
        answers = Answers(context, values)
        said = self.stage(values).says(answers)
        return [*said, *speech.parts(("JE DEMANDE", self.requested(answers)))]

    def meets(self, values: Values) -> str | None:
        return self.stage(values).meets

    def warnings(self, context: Context, values: Values) -> list[str]:
        return [
            *super().warnings(context, values),
            *self._misdirected(context, values),
            *sector_rows.disagreements(context.state, values),
        ]

    def check(self, context: Context, values: Values) -> None:
        super().check(context, values)
        for message in self._misdirected(context, values):
            raise Refusal(message)

    def _misdirected(self, context: Context, values: Values) -> list[str]:
        if self.stage(values).to and any(self.requested(Answers(context, values))):
            return [_("This stage is not said to CODIS. Ask for means at another stage.")]
        return []

    def issued(self, tx: Transaction, context: Context, issue: Record) -> None:
        super().issued(tx, context, issue)
        values = issue["values"]
        if self.stage(values).takes_command and values.get("takes_command"):
            command_chain.take(tx, values.get("cos_name") or values.get("sender") or self.role)
