"""What the Backups page lists."""

from pathlib import Path
from typing import NamedTuple

from fieldapp.backups import places, rotation
from fieldapp.backups.rotation import Copy
from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import NotFound, StorageFailure


class Incident(NamedTuple):
    id: str
    name: str | None  # None if it is not on the tablet, or cannot be read there
    zone: str
    copies: dict[str, list[Copy]]  # by place, newest first
    current: set[str]  # the places whose newest copy holds everything


def incidents(folder: DataFolder) -> list[Incident]:
    """Those on the tablet and those that only have copies, the current one first."""
    held = [place for place in places.in_use(folder) if place.is_there(folder)]
    ids = set(folder.incident_ids()).union(*map(rotation.incident_ids, held))
    found = [_incident(folder, each, held) for each in sorted(ids)]
    return sorted(found, key=lambda each: each.id != folder.current)


def find(folder: DataFolder, place_id: str, incident_id: str, name: str) -> Path:
    for place in places.in_use(folder):
        if place.id == place_id and incident_id in rotation.incident_ids(place):
            for each in rotation.copies(place, incident_id):
                if each.path.name == name:
                    return each.path
    raise NotFound(_("That copy is no longer there. Check the USB key, or choose another."))


def _incident(folder: DataFolder, incident_id: str, held: list[places.Place]) -> Incident:
    copies = {place.id: rotation.copies(place, incident_id) for place in held}
    try:
        with folder.open(incident_id).reading() as state:
            incident, mark = state.incident, rotation.mark(state)
    except (NotFound, StorageFailure):
        return Incident(incident_id, None, "UTC", copies, set())
    current = {place for place, found in copies.items() if found and found[0].mark == mark}
    return Incident(incident_id, incident["name"], incident["timezone"], copies, current)
