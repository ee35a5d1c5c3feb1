"""What every radio message has: the call, the number, the GDH and the sign-off."""

from fieldapp.doctrine import speech
from fieldapp.doctrine.speech import Part, filled
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.operations import sectors, work
from fieldapp.operations.behaviours import Behaviour, Context
from fieldapp.operations.documents import MESSAGES

_COMMANDER = "COS"
_CONTROL_ROOM = "CODIS"


class Message(Behaviour):
    """Implement `body`. An override of `prefill` or `computed` adds to what `super()` gives."""

    spoken = True

    def body(self, context: Context, values: Values) -> list[Part]:
        raise NotImplementedError

    def prefill(self, context: Context) -> Values:
        last = last_message(context)
        sender = last.get("sender")
        if not sender or sender in _teams_gone(context):
            sender = _usual_sender(context)
        return {"sender": sender, "recipient": last.get("recipient") or _usual_recipient(context)}

    def computed(self, context: Context, values: Values) -> Values:
        """Failing any other call sign, that of whoever is at the screen, or the worksite's code."""
        if "sender" in values:
            return {}
        worksite = filled(
            "Chantier {}", (context.subject.worksite(context.state) or {}).get("code")
        )
        return {"sender": values.get("unit") or values.get("prepared_role") or worksite}

    def speech(self, context: Context, values: Values) -> list[Part]:
        nature = self.meets(values)
        name = f"Message {speech.de(nature)}" if nature else "Message"
        opening = [
            "Urgent, urgent, urgent" if values.get("urgent") else "",
            "Exercice" if context.state.incident.get("exercise") else "",
            _call(values.get("recipient"), values.get("sender")),
            f"{name} numéro {values['number']}",
            f"Groupe date-heure : {speech.moment(values['issued_at'], context.zone)}",
        ]
        return [
            *speech.parts(("", opening)),
            *self.body(context, values),
            *speech.parts(("", ["Fin de message", "Parlez"])),
        ]


def last_message(context: Context) -> Values:
    """The values of the last message sent about the subject, whatever its form."""
    found = context.state.records(
        """SELECT data FROM issues WHERE subject = ? AND series = ? AND NOT withdrawn
        ORDER BY number DESC, at DESC, clock DESC LIMIT 1""",
        [context.subject.key, MESSAGES],
    )
    return dict(found[0]["values"]) if found else {}


def _call(recipient: str | None, sender: str | None) -> str | None:
    return filled("{} de {}", recipient, sender) or recipient or filled("Ici {}", sender)


def _crews(context: Context) -> list[work.Crew]:
    worksite = context.subject.worksite(context.state)
    return work.crews(context.state, worksite) if worksite else []


def _teams_on_site(context: Context) -> list[str]:
    return [name for name, engagement in _crews(context) if engagement.until is None]


def _teams_gone(context: Context) -> set[str]:
    """A relieved team's call sign is not its successor's."""
    return {crew.name for crew in _crews(context)} - set(_teams_on_site(context))


def _chief(sector: Record | None) -> str:
    """A call sign is a post, never the name of whoever holds it."""
    if sector is None:
        return _COMMANDER
    return f"Chef de {'sous-' if sector.get('parent') else ''}secteur {sectors.label(sector)}"


def _usual_sender(context: Context) -> str | None:
    if context.subject.kind in ("sector", "incident"):
        return _chief(context.subject.sector(context.state))
    return next(iter(_teams_on_site(context)), None)


def _usual_recipient(context: Context) -> str:
    """The next one up the chain of command."""
    if context.subject.kind == "incident":
        return _CONTROL_ROOM
    sector = context.subject.sector(context.state)
    if sector and context.subject.kind == "sector":
        return _chief(context.state.peek("sector", sector.get("parent")))
    return _chief(sector)
