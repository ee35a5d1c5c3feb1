"""Any record and any of its fields, in the words of the form that it was typed in."""

from collections.abc import Callable
from typing import Any

from fieldapp.doctrine.codes import Code
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Field, Text
from fieldapp.forms.types import is_blank, show
from fieldapp.journal.state import Record, State
from fieldapp.language import N_, _
from fieldapp.operations import adapted, documents, log, places, requests, sectors
from fieldapp.operations.subjects import Subject

_FORMS = {
    "worksite": ("sd-classification", "app-worksite"),
    **{kind: (f"app-{kind}",) for kind in ("incident", "sector", "location", "victim")},
    "team": ("app-team", "sgc-211", "sgc-218"),
    **{kind: (f"app-{kind}",) for kind in ("photo", "sketch", "period", "request", "clearance")},
}
# Fields that no form asks for: (type, label).
_OTHERS = {
    "name": ("text", N_("Name")),
    "number": ("count", N_("Number")),
    "part": ("count", N_("Number")),
    "channel": ("text", N_("Channel")),
    "post": ("text", N_("Command post")),
    "closed": ("yesno", N_("Closed")),
    "undone": ("yesno", N_("Undone")),
    "retired": ("yesno", N_("Removed")),
    "gone": ("yesno", N_("Removed")),
    "removed": ("yesno", N_("Removed")),
    "moved_to": ("time", N_("Time")),
    "dated": ("time", N_("Time")),
    "eta": ("time", N_("Expected arrival")),
    "arrived": ("count", N_("Arrived")),
    "position": ("position", N_("Position")),
    "cleared": ("yesno", N_("Not a victim’s name")),
    "state": ("text", N_("State")),
    "id_parts": ("text", N_("Code")),
    "outline": ("text", N_("Outline")),
    "geometry": ("text", N_("Outline")),
    "shape": ("text", N_("A shape drawn")),
}


def subject(state: State, kind: str, record: Record) -> str:
    """Never a victim's name."""
    code = (state.peek("worksite", record.get("worksite")) or {}).get("code", "")
    named: dict[str, Callable[[], str]] = {
        "worksite": lambda: record["code"],
        "sector": lambda: _("Sector %(name)s", name=sectors.label(record)),
        "location": lambda: f"{code} V{record['number']}",
        "victim": lambda: f"{code} · {_('Victim no. %(number)s', number=record['number'])}",
        "period": lambda: _("Period %(number)s", number=record["number"]),
        "place": lambda: places.title(record),
        "photo": lambda: f"{code} · {_('Photo')}",
        "request": lambda: str(Text(*record["name"])),
        "draft": lambda: f"{code} {adapted.of_record(state, record).title}".strip(),
        "amendment": lambda: " ".join(
            line["text"] for line in log.lines_of(state, record["submission"])[:1]
        ),
    }
    if kind in named:
        return named[kind]()
    return " · ".join(filter(None, (code, record.get("title") or record.get("name"))))


def field(state: State, kind: str, record: Record, name: str) -> Field:
    key = name.removeprefix(documents.TYPED)
    if kind == "draft":
        about = Subject.of(record)
        stands = not about.id or not (state.peek(about.kind, about.id) or {}).get("withdrawn", 1)
        draft = documents.of_draft(state, record, record["at"])
        forms = [draft.form if stands else draft.definition]
    else:
        forms = [
            definition(each).fitted(state.incident["edition"]) for each in _FORMS.get(kind, ())
        ]
    for each in (each for form in forms for each in form.fields if each.key == key):
        return each
    type_name, label = _OTHERS.get(key.partition(".")[0], ("text", ""))
    words = _(label) if label else key.replace("_", " ")
    return Field(key, type_name, Text(words, words))


def value(state: State, kind: str, asked: Field, given: Any) -> str:
    if asked.key.startswith("shape."):
        return _("Kept, as drawn there") if given else _("Erased")
    if is_blank(given):
        return _("Left blank")
    if asked.key == "id_parts":
        return str(Code(**given))
    if asked.key in ("outline", "geometry"):
        return _("As drawn on the map there")
    if (kind, asked.key) == ("request", "state"):
        return _(requests.STATES.get(given, "?"))
    if asked.key == "sector" and (sector := state.peek("sector", given)):
        return sectors.title(sector)
    if asked.key == "background":
        photo = state.peek("photo", given)
        if photo:
            return f"{_('Photo')} {photo.get('caption') or ''}".strip()
        return _("Footprint") if given == "footprint" else _("Grid")
    return show(asked, given, state.incident["timezone"])
