"""A worksite's photos: adding them, seeing one large, and taking what its camera recorded."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import FileStorage

from fieldapp.doctrine import measures
from fieldapp.doctrine.photos import BATCH_LIMIT, BATCH_SIZE_LIMIT, SIZE_LIMIT, Photo
from fieldapp.doctrine.text import clean, shortened
from fieldapp.drawing import photos as pictures
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import photos
from fieldapp.refusal import NotFound, Refusal
from fieldapp.web import current, downloads, saving

pages = current.incident_pages("photos")


@pages.app_template_global()
def photos_of(worksite_id: str) -> list[Record]:
    return photos.of(current.state(), worksite_id)


@pages.app_template_global()
def photo_limits() -> dict[str, int]:
    return {"file": SIZE_LIMIT, "total": BATCH_SIZE_LIMIT, "count": BATCH_LIMIT}


@pages.get("/worksites/<worksite_id>/photos")
def index(worksite_id: str) -> ResponseReturnValue:
    return _album(current.state(), worksite_id)


@pages.post("/worksites/<worksite_id>/photos")
def upload(worksite_id: str) -> ResponseReturnValue:
    """Multipart: `_key`, and `photo` once for each file. A bad file does not cost the others."""
    request.max_content_length = BATCH_SIZE_LIMIT + 2**19  # room for the parts' headers
    current.state().get("worksite", worksite_id)
    kept, refused = _read([file for file in request.files.getlist("photo") if file])
    if not kept:
        raise Refusal(" ".join(refused) or _("Choose a file."))
    submission = saving.submission(content=b"".join(photo.jpeg for photo in kept))
    ids = current.store().submit(submission, lambda tx: photos.add(tx, worksite_id, kept))
    if refused:
        with current.store().reading() as fresh:
            return _album(fresh, worksite_id, saved=len(ids), refused=refused)
    if len(ids) == 1:
        return saving.done(url_for(".show", photo_id=ids[0]))
    return saving.done(url_for(".index", worksite_id=worksite_id))


@pages.route("/photos/<photo_id>", methods=["GET", "POST"])
def show(photo_id: str) -> ResponseReturnValue:
    photo = photos.get(current.state(), photo_id)
    worksite = current.state().get("worksite", photo["worksite"])
    back = url_for("worksites.show", worksite_id=worksite["id"], _anchor="photos")

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(photos.get(tx, photo_id))
        if "caption" in sheet.changes:
            photos.set_caption(tx, photo_id, sheet.changes["caption"])
        return back

    return saving.fill(
        definition("app-photo"),
        photo,
        save,
        "photos/show.html",
        photo=photo,
        worksite=worksite,
        back=back,
        offered_time=photos.offered_time(photo, current.moment().now),
        distance=_distance(photo, worksite),
    )


@pages.get("/photos/<photo_id>/picture.jpg")
def picture(photo_id: str) -> ResponseReturnValue:
    """Even of a removed photo, since a sketch may be drawn on it."""
    photo, small = current.state().peek("photo", photo_id), bool(current.number("small"))
    if photo is None:
        raise NotFound(_("That item is not in this incident, or it was undone."))

    def draw() -> bytes:
        jpeg = current.state().blob(photo["content"])
        if jpeg is None:
            raise NotFound(_("This photo has not reached this tablet yet."))
        return pictures.thumbnail(jpeg) if small else jpeg

    return downloads.picture((photo["content"], small), draw, "image/jpeg")


@pages.post("/photos/<photo_id>/time")
def accept_time(photo_id: str) -> ResponseReturnValue:
    back = url_for(".show", photo_id=photo_id)
    return saving.tap(lambda tx: photos.accept_time(tx, photo_id), back)


@pages.post("/photos/<photo_id>/position")
def accept_position(photo_id: str) -> ResponseReturnValue:
    back = url_for(".show", photo_id=photo_id)
    return saving.tap(lambda tx: photos.accept_position(tx, photo_id), back)


@pages.post("/photos/<photo_id>/remove")
def remove(photo_id: str) -> ResponseReturnValue:
    worksite_id = current.state().get("photo", photo_id)["worksite"]
    back = url_for("worksites.show", worksite_id=worksite_id)
    return saving.tap(lambda tx: photos.remove(tx, photo_id), back)


def _album(state: State, worksite_id: str, **outcome: object) -> str:
    worksite, found = state.get("worksite", worksite_id), photos.of(state, worksite_id)
    return render_template("photos/index.html", worksite=worksite, photos=found, **outcome)


def _read(files: list[FileStorage]) -> tuple[list[Photo], list[str]]:
    """The photos, and why each other file is not one."""
    if len(files) > BATCH_LIMIT:
        raise Refusal(_("Add %(limit)s photos at most at a time.", limit=BATCH_LIMIT))
    kept, refused = [], []
    for file in files:
        try:
            kept.append(pictures.read(file.read(SIZE_LIMIT + 1)))
        except Refusal as refusal:
            name = shortened(clean(file.filename or ""))
            refused.append(_("“%(name)s” was not added.", name=name) + f" {refusal.message}")
    return kept, refused


def _distance(photo: Record, worksite: Record) -> str | None:
    ends = photo.get("position"), worksite.get("position")
    return (
        measures.show_distance(measures.distance(ends[0], ends[1])) if ends[0] and ends[1] else None
    )
