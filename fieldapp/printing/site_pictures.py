"""A worksite's map, sketches, painted marks and photos, as forms to print."""

from collections.abc import Sequence

from fieldapp.doctrine import times
from fieldapp.drawing import marks, sketch
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Definition, Field, Section, Text
from fieldapp.forms.sheet import Page
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.maps import paper
from fieldapp.maps.basemaps import Basemap
from fieldapp.operations import clearances, photos, sketches, victims
from fieldapp.operations.pages import page_of
from fieldapp.printing.site_summary import place

Shown = Sequence[tuple[str, Values]]  # labels and picture values


def sketch_page(state: State, record: Record) -> Page:
    site, scene = state.get("worksite", record["worksite"]), sketches.scene(state, record)
    values = {key: record[key] for key in ("title", "author", "at")} | {
        "code": site["code"],
        "place": place(site),
        "position": site.get("position"),
        "drawing": {"png": sketch.png(scene, 1400, framed=False)},
    }
    awaited = state.peek("photo", record.get("background")) and not scene.photo
    notice = _("The photo behind this sketch has not arrived yet.") if awaited else ""
    subject = f"{site['code']} · {record['title']}"
    return page_of(state, definition("sd-sketch"), values, subject, notice)


def location_map(state: State, site: Record, basemap: Basemap | None, now: int) -> list[Page]:
    drawn = paper.location_png(state, site, basemap, now=now)
    shown = [("", {"png": drawn, "caption": place(site)})] if drawn else []
    return _gallery(state, site, _("Location map"), shown, width=6, height=135)


def victim_marks(state: State, site: Record) -> list[Page]:
    shown = []
    for record, mark in victims.locations(state, site["id"]):
        left = _("Still there: %(live)s alive, %(dead)s dead", live=mark.live, dead=mark.dead)
        caption = _lines(left if mark.lines else _("Possible victims"), record.get("place"))
        picture = {"png": marks.victim_png(mark, record.get("arrow")), "caption": caption}
        shown.append((f"V{record['number']}", picture))
    return _gallery(state, site, _("Victim marks"), shown, width=2, height=36)


def clearance_marks(state: State, site: Record) -> list[Page]:
    shown = []
    for mark in clearances.of(state, site["id"]):
        doubt = clearances.contradiction(state, mark)
        meaning = _(clearances.MEANINGS[mark["letter"]])
        caption = _lines(meaning, mark.get("place"), mark.get("team"), doubt and f"⚠ {doubt}")
        picture = {"png": sketch.figure_png(clearances.figure(state, mark)), "caption": caption}
        shown.append((f"{mark['letter']} · {_time(state, mark)}", picture))
    return _gallery(state, site, _("Clearance marks"), shown, width=2, height=30)


def photo_pages(state: State, site: Record) -> list[Page]:
    shown = [
        (_time(state, photo), {"blob": photo["content"], "caption": photo.get("caption")})
        for photo in photos.of(state, site["id"])
    ]
    return _gallery(state, site, _("Photos"), shown, width=3, height=68)


def _gallery(
    state: State, site: Record, title: str, shown: Shown, width: int, height: int
) -> list[Page]:
    """Boxes of `width` sixths and `height` millimetres. No picture, no page."""
    if not shown:
        return []
    fields = [
        Field(f"picture_{index}", "picture", Text(label, label), width=width, max=height)
        for index, (label, _picture) in enumerate(shown)
    ]
    values = {field.key: picture for field, (_label, picture) in zip(fields, shown, strict=True)}
    if len(fields) * width % 6:
        fields.append(Field("rest", "text", Text(), width=1))  # or the last box would widen
    form = Definition("app-gallery", "app", Text(title, title), (Section(Text(), tuple(fields)),))
    return [page_of(state, form, values, site["code"])]


def _time(state: State, record: Record) -> str:
    return times.show_time(record["at"], state.incident["timezone"])


def _lines(*lines: str | None) -> str:
    return "\n".join(filter(None, lines))
