"""Worksite sketches: the editor, what it saves, and the pictures."""

from flask import redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine.sketch import conventions, read_shape
from fieldapp.doctrine.sketch_figures import symbols
from fieldapp.drawing.sketch import png
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.entry import Values, digest
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _, language
from fieldapp.operations import photos, sketches
from fieldapp.web import current, downloads, saving, unchanged

pages = current.incident_pages("sketches", "/sketches")
_THUMBNAIL = 400


@pages.post("/new")
def new() -> ResponseReturnValue:
    worksite_id, background = (
        request.values.get("worksite_id", ""),
        request.values.get("background"),
    )
    made = saving.submit(lambda tx: sketches.create(tx, worksite_id, None, background or None))
    return redirect(url_for(".show", sketch_id=made), 303)


@pages.get("/blank")
def blank() -> ResponseReturnValue:
    """The editor with no sketch in it, which a browser keeps and fills when out of range."""
    nobody = {"id": "blank", "title": _("New sketch"), "code": ""}
    scene = {"shapes": {}, "figures": list(symbols().items()), "rings": [], "fixtures": []}
    return render_template(
        "sketches/blank.html",
        sketch=nobody,
        worksite=nobody,
        scene=scene | {"title": nobody["title"], "code": ""},
        conventions=conventions(),
    )


@pages.get("/<sketch_id>")
def show(sketch_id: str) -> ResponseReturnValue:
    sketch = sketches.get(current.state(), sketch_id)
    return render_template(
        "sketches/show.html",
        sketch=sketch,
        worksite=current.state().get("worksite", sketch["worksite"]),
        scene=_for_editor(sketch),
        conventions=conventions(),
    )


@pages.get("/<sketch_id>/shapes")
@unchanged.tagged()
def shapes(sketch_id: str) -> ResponseReturnValue:
    return _for_editor(sketches.get(current.state(), sketch_id))


@pages.post("/<sketch_id>/shapes")
def draw(sketch_id: str) -> ResponseReturnValue:
    """Each field `shape.ID` holds a shape in JSON, or null to erase it."""
    changes = {
        name.removeprefix(sketches.SHAPE): read_shape(text)
        for name, text in request.form.items()
        if name.startswith(sketches.SHAPE)
    }
    saving.submit(lambda tx: sketches.draw(tx, sketch_id, changes))
    return "", 204


@pages.route("/<sketch_id>/edit", methods=["GET", "POST"])
def edit(sketch_id: str) -> ResponseReturnValue:
    sketch = sketches.get(current.state(), sketch_id)
    worksite = current.state().get("worksite", sketch["worksite"])
    back = url_for(".show", sketch_id=sketch_id)

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(sketches.get(tx, sketch_id))
        sketches.change(tx, sketch_id, sheet.changes)
        return back

    form = definition("app-sketch").fitted(choices={"background": _backgrounds(worksite, sketch)})
    return saving.fill(form, sketch, save, subject=worksite["code"], back=back, tab="worksites")


@pages.post("/<sketch_id>/remove")
def remove(sketch_id: str) -> ResponseReturnValue:
    worksite_id = current.state().get("sketch", sketch_id)["worksite"]
    then = url_for("worksites.show", worksite_id=worksite_id)
    return saving.tap(lambda tx: sketches.remove(tx, sketch_id), then)


@pages.get("/<sketch_id>/thumbnail.png")
def thumbnail(sketch_id: str) -> ResponseReturnValue:
    scene = sketches.scene(current.state(), sketches.get(current.state(), sketch_id))
    return downloads.picture((scene, language()), lambda: png(scene, _THUMBNAIL, framed=False))


@pages.get("/<sketch_id>/sketch.png")
def download(sketch_id: str) -> ResponseReturnValue:
    sketch = sketches.get(current.state(), sketch_id)
    scene = sketches.scene(current.state(), sketch, current.moment().now)
    return downloads.attachment(png(scene), f"{scene.code} {scene.title}", "png", "image/png")


@pages.app_template_global()
def sketch_thumbnails(worksite: Record) -> list[tuple[Record, str]]:
    """An open page reuses a picture by its address, so the address changes with the counts."""
    found = sketches.of(current.state(), worksite["id"])
    figures = sketches.figures(current.state(), worksite) if found else {}

    def address(sketch: Record) -> str:
        version = digest(repr((sketch, figures)))[:12]
        return url_for("sketches.thumbnail", sketch_id=sketch["id"], v=version)

    return [(each, address(each)) for each in found]


def _for_editor(sketch: Record) -> Values:
    scene = sketches.scene(current.state(), sketch)
    return {
        "title": scene.title,
        "code": scene.code,
        "worksite": sketch["worksite"],
        "shapes": scene.shapes,
        "figures": list(scene.figures.items()),  # JSON objects come out sorted
        "rings": scene.rings,
        "fixtures": scene.fixtures,
        "photo": scene.photo and url_for("photos.picture", photo_id=sketch["background"]),
    }


def _backgrounds(worksite: Record, sketch: Record) -> list[Choice]:
    names = {sketches.GRID: _("Grid")}
    if sketch.get("footprint") or sketches.footprint(current.state(), worksite):
        names[sketches.FOOTPRINT] = _("Footprint")
    for number, photo in enumerate(photos.of(current.state(), worksite["id"]), 1):
        names[photo["id"]] = photo.get("caption") or _("Photo %(number)s", number=number)
    names.setdefault(sketch["background"], _("Present photo"))
    return [Choice(key, name) for key, name in names.items()]
