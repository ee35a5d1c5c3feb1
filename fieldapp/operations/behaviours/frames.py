"""What the ambiance and compte rendu frames do alike, and the two ambiance messages."""

from typing import ClassVar

from fieldapp.doctrine.speech import Part, filled, listed, parts
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import command_chain, worksites
from fieldapp.operations.behaviours import Context, frames_scene, frames_victims
from fieldapp.operations.behaviours import frames_wording as wording
from fieldapp.operations.behaviours.frame_parts import earlier, located, ticked, whereabouts
from fieldapp.operations.behaviours.message import Message
from fieldapp.refusal import Refusal

_PLACES = {"prv": "assembly", "pcc": "command_post", "crm": "crm"}


def _has(context: Context, key: str) -> bool:
    return any(field.key == key for field in context.form.fields)


class Frame(Message):
    about = ("incident", "worksite")
    asking: ClassVar[tuple[str, ...]] = ("means", "services", "other_means")

    def prefill(self, context: Context) -> Values:
        values = super().prefill(context) | whereabouts(context) | earlier(context, *_PLACES)
        mapped = {key: located(context, kind) for key, kind in _PLACES.items()}
        values |= {key: place for key, place in mapped.items() if place}
        if _has(context, "on_scene"):
            values |= frames_scene.prefill(context)
        return values | frames_victims.prefill(context)

    def computed(self, context: Context, values: Values) -> Values:
        scene = frames_scene.computed(context) if _has(context, "on_scene") else {}
        return super().computed(context, values) | frames_victims.computed(context, values) | scene

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        if context.subject.kind != "worksite" or not changes.get("address"):
            return changes
        worksites.change(tx, context.subject.id, {"address": changes["address"]})
        return {key: value for key, value in changes.items() if key != "address"}

    def warnings(self, context: Context, values: Values) -> list[str]:
        return super().warnings(context, values) + frames_victims.warnings(context, values)


def remarks(context: Context, values: Values) -> list[str]:
    """What ends JE VOIS on every frame."""
    return [values.get("details", ""), *ticked(context, values, "outlook")]


class Ambiance(Frame):
    post: ClassVar[str]
    subordinate: ClassVar[str]

    def meets(self, values: Values) -> str:
        return "ambiance"

    def prefill(self, context: Context) -> Values:
        values = super().prefill(context) | earlier(context, "confirms")
        if context.subject.kind == "incident":
            values |= {"sender": self.post, "recipient": "CTA"}
            values |= context.carried("sender", "recipient")
        return values

    def check(self, context: Context, values: Values) -> None:
        super().check(context, values)
        if values.get("command") == "take" and not _as_commander(values):
            raise Refusal(_("Give the call sign under which you take command."))

    def issued(self, tx: Transaction, context: Context, issue: Record) -> None:
        super().issued(tx, context, issue)
        if issue["values"].get("command") == "take":
            command_chain.take(tx, _as_commander(issue["values"]))

    def body(self, context: Context, values: Values) -> list[Part]:
        named = {"fire": "un feu", "road": "un AVP", "victims": "la présence de victimes"}
        seen = [
            filled("je confirme {}", listed(ticked(context, values, "confirms", named))),
            *frames_victims.said(values),
            filled("biens : {}", values.get("property")),
            filled("environnement : {}", values.get("environment")),
            *remarks(context, values),
        ]
        standing = [
            self._command(values),
            filled("emplacement du PCC : {}", values.get("pcc")),
            filled("emplacement du PRM : {}", values.get("crm")),
            frames_scene.said(context, values) if _has(context, "on_scene") else "",
            "je confirme les moyens engagés" if values.get("means_confirmed") else "",
        ]
        return parts(
            ("JE SUIS", wording.where(context, values)),
            ("JE VOIS", seen),
            ("", standing),
            ("JE DEMANDE", wording.wanted(context, values)),
            ("", ["message complémentaire suivra" if values.get("more_follows") else ""]),
        )

    def _command(self, values: Values) -> str:
        if values.get("command") == "take":
            name = filled("appellation {}", values.get("cos_name"))
            return wording.clauses("je prends le COS", name)
        if values.get("command") == "leave":
            return wording.clauses(f"je laisse le COS au {self.subordinate}", values.get("left_to"))
        return ""


def _as_commander(values: Values) -> str:
    return str(values.get("cos_name") or values.get("sender") or "")


class GroupAmbiance(Ambiance):
    asking = ("means", "other_means")
    post = "Chef de groupe"
    subordinate = "chef d’agrès"


class ColumnAmbiance(Ambiance):
    post = "Chef de colonne"
    subordinate = "chef de groupe"


BEHAVIOURS = {"msg-group-ambiance": GroupAmbiance(), "msg-column-ambiance": ColumnAmbiance()}
