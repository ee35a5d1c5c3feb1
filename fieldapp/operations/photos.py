"""A worksite's photos. What the camera recorded is offered, and changes nothing until accepted."""

from collections.abc import Sequence

from fieldapp.doctrine import times
from fieldapp.doctrine.photos import Photo
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import worksites
from fieldapp.refusal import NotFound, Refusal


def of(state: State, worksite_id: str) -> list[Record]:
    """Oldest first. Each has `id`, `caption` (perhaps empty), `at`, `content` and `awaited`.

    `content` is the hash of the JPEG's blob, and `awaited` says that it has not arrived.
    """
    found = state.find("photo", worksite=worksite_id)
    shown = (_shown(state, each) for each in found if not each.get("gone"))
    return sorted(shown, key=lambda each: each["at"])


def get(state: State, photo_id: str) -> Record:
    photo = state.get("photo", photo_id)
    if photo.get("gone"):
        raise NotFound(_("That photo was removed. The log can bring it back."))
    return _shown(state, photo)


def add(
    tx: Transaction, worksite_id: str, photos: Sequence[Photo], caption: str | None = None
) -> list[str]:
    """The ids of these photos. A picture that the worksite already has is not added again."""
    code = tx.get("worksite", worksite_id)["code"]
    known = {each["content"]: each["id"] for each in of(tx, worksite_id)}
    given = {tx.put_blob(photo.jpeg): photo for photo in photos}
    new = [content for content in given if content not in known]
    for content in new:
        fields = {"worksite": worksite_id, "content": content, "caption": caption}
        fields_of_camera = {
            "taken": _instant(tx, given[content].taken),
            "position": given[content].position,
        }
        says = {"action": "photo.added", "code": code, "count": len(new)}
        record = tx.create("photo", fields | fields_of_camera, says if content == new[0] else None)
        known[content] = record["id"]
    return [known[content] for content in given]


def set_caption(tx: Transaction, photo_id: str, caption: str | None) -> None:
    _change(tx, get(tx, photo_id), {"caption": caption}, "photo.captioned")


def offered_time(photo: Record, now: int) -> int | None:
    """The camera's time, unless it is still to come or is the photo's time already."""
    taken: int | None = photo.get("taken")
    return taken if taken and taken <= now and abs(taken - photo["at"]) >= times.MINUTE else None


def accept_time(tx: Transaction, photo_id: str) -> None:
    photo = get(tx, photo_id)
    if not photo.get("taken") or photo["taken"] > tx.now:
        raise Refusal(_("This photo holds no usable time."))
    _change(tx, photo, {"dated": photo["taken"]}, "photo.dated", time=photo["taken"])


def accept_position(tx: Transaction, photo_id: str) -> None:
    """Move the worksite to where the photo was taken."""
    photo = get(tx, photo_id)
    if not photo.get("position"):
        raise Refusal(_("This photo holds no position."))
    worksites.change(tx, photo["worksite"], {"position": photo["position"]})


def remove(tx: Transaction, photo_id: str) -> None:
    """Its blob stays, for an undo and for the sketches drawn on it."""
    _change(tx, get(tx, photo_id), {"gone": True}, "photo.removed")


def _shown(state: State, photo: Record) -> Record:
    return photo | {
        "caption": photo.get("caption") or "",
        "at": photo.get("dated") or photo["at"],
        "awaited": not state.value("SELECT 1 FROM blobs WHERE hash = ?", [photo["content"]]),
    }


def _instant(state: State, taken: str | None) -> int | None:
    """With no offset, the camera is taken to be on the incident's time."""
    try:
        return times.read_time(taken, state.incident["timezone"], fold=0) if taken else None
    except Refusal:
        return None


def _change(tx: Transaction, photo: Record, changes: Values, action: str, **words: object) -> None:
    code = tx.get("worksite", photo["worksite"])["code"]
    tx.update("photo", photo["id"], changes, {"action": action, "code": code, **words})
