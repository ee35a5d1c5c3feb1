"""Starting, finding and changing incidents."""

from collections.abc import Callable
from typing import NamedTuple

from fieldapp.doctrine import times
from fieldapp.doctrine.text import clean, fold
from fieldapp.doctrine.triage import EDITIONS
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice, Definition
from fieldapp.journal.entry import SECRET, Values, derived_id, new_secret
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.state import Record, State
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission, Transaction
from fieldapp.language import _
from fieldapp.refusal import NotFound, Refusal, StorageFailure

DEFAULTS: Values = {
    "timezone": "Europe/Paris",
    "edition": "2015",
    "exercise": False,
    "sets": ["sd"],
}


class Listing(NamedTuple):
    incidents: list[Record]  # newest first
    unreadable: list[str]  # why each other file could not be opened


def form() -> Definition:
    zones = [Choice(name, name.replace("_", " ")) for name in times.zone_names()]
    return definition("app-incident").fitted(choices={"timezone": zones})


def start(
    folder: DataFolder,
    submission: Submission,
    values: Values,
    fill: Callable[[Store], object] | None = None,
) -> Store:
    """Create an incident and make it current. `fill` adds to it before anyone can open it."""
    incident_id = derived_id(submission.key, submission.request)
    settings = _checked(DEFAULTS | values) | {SECRET: new_secret()}
    says = {"action": "incident.started", "name": settings["name"]}

    def create(store: Store) -> None:
        store.submit(
            submission, lambda tx: tx.create("incident", settings, says, incident_id)["id"]
        )
        if fill:
            fill(store)

    return folder.create(incident_id, create)


def change(tx: Transaction, changes: Values) -> None:
    if "edition" in changes and tx.value(
        "SELECT 1 FROM worksites WHERE NOT withdrawn AND json_extract(data, '$.classified')"
    ):
        raise Refusal(
            _(
                "Worksites are already classified: another edition would change"
                " what their letters mean."
            ),
            "edition",
        )
    checked = _checked(changes)
    if checked.get("event_at"):
        checked["event_at"] = _event_time(tx, checked)
    tx.update("incident", tx.incident["id"], checked, {"action": "incident.changed"})


def _event_time(tx: Transaction, changes: Values) -> int:
    """Typed along with a new time zone, it is meant in that zone."""
    at: int = changes["event_at"]
    if "timezone" in changes:
        wall = times.local(at, tx.incident["timezone"])
        at = times.read_time(f"{wall:%Y-%m-%dT%H:%M}", changes["timezone"], wall.fold)
    if at > tx.now:
        raise Refusal(_("The event cannot be in the future."), "event_at")
    return at


def _checked(values: Values) -> Values:
    checked = dict(values)
    if "name" in values:
        checked["name"] = " ".join(clean(values["name"]).split())
        limit = definition("app-incident").field("name").max or 0
        if not 0 < len(checked["name"]) <= limit:
            raise Refusal(
                _("An incident’s name has 1 to %(limit)s characters.", limit=limit), "name"
            )
    if "timezone" in values:
        checked["timezone"] = times.read_zone(values["timezone"])
    if values.get("edition", "2015") not in EDITIONS:
        raise Refusal(_("The triage edition is 2015 or 2020."), "edition")
    return checked


def listing(folder: DataFolder) -> Listing:
    found = Listing([], [])
    for incident_id in folder.incident_ids():
        try:
            with folder.open(incident_id).reading() as state:
                found.incidents.append(state.incident | {"worksites": _worksites(state)})
        except StorageFailure as failure:
            found.unreadable.append(failure.message)
    found.incidents.sort(key=lambda incident: -incident["at"])
    return found


def _worksites(state: State) -> int:
    return int(state.value("SELECT count(*) FROM worksites WHERE withdrawn = 0"))


def choose(folder: DataFolder, name_or_id: str | None) -> Store:
    """The incident with this name or this start of an id; the current one if none is given."""
    if name_or_id is None:
        if folder.current is None:
            raise NotFound(_("There is no incident yet. Start one with: fieldapp new NAME"))
        return folder.open(folder.current)
    incidents = listing(folder).incidents
    matches = [each for each in incidents if fold(each["name"]) == fold(name_or_id)] or [
        each for each in incidents if len(name_or_id) >= 4 and each["id"].startswith(name_or_id)
    ]
    if len(matches) == 1:
        return folder.open(matches[0]["id"])
    known = ", ".join(f"{each['name']} ({each['id'][:8]})" for each in matches or incidents)
    if matches:
        raise Refusal(_("Several incidents match. Give the id of one: %(known)s", known=known))
    raise NotFound(
        _("No incident is called “%(name)s”. Known: %(known)s", name=name_or_id, known=known or "–")
    )
