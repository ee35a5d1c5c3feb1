"""A whole map as one picture: the ground, what is on it, and its margins."""

import json
from typing import NamedTuple

from PIL import Image

from fieldapp.doctrine import times
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.maps import features
from fieldapp.maps.basemaps import Basemap
from fieldapp.maps.paper import backdrop, grid, ground, legend, margins, tactical
from fieldapp.maps.paper.canvas import Canvas
from fieldapp.maps.paper.grid import Grid
from fieldapp.maps.paper.lettering import INK, MUTED, Style, printable, wrapped
from fieldapp.maps.paper.margins import EDGE
from fieldapp.maps.paper.scene import Scene
from fieldapp.maps.paper.viewport import Point, Viewport
from fieldapp.operations import layers

_WARNING = Style(2.4, True)
_NOTE = Style(2.3)
_CREDIT = Style(2, colour=MUTED)
_LINE = 3.1
_STRIP = 9.5  # under the map: north, scale, time and grid
_LATE_LINES = 2  # kept for what only drawing reveals
_GRID = "#6f8fae"


class Drawn(NamedTuple):
    image: Image.Image
    view: Viewport  # its top left corner is `EDGE` from the picture's


def draw(
    state: State, scene: Scene, basemap: Basemap | None, now: int | None, size: Point, pixels: int
) -> Drawn:
    """`size` is in millimetres, and `pixels` is the picture's width."""
    width = size[0] - EDGE
    key = legend.rows(scene, state.incident["edition"], width)
    warnings = _lines(margins.omissions(scene), _WARNING, width)
    credits = _lines(_credits(state, basemap), _CREDIT, width)
    below = _STRIP + len(key) * legend.ROW + (len(warnings + credits) + _LATE_LINES) * _LINE
    frame = (width, size[1] - EDGE - below)
    view = Viewport(scene.extent.centre, frame, scene.extent.scale(frame))
    lines = grid.of(view)
    canvas = Canvas(frame, pixels / size[0])
    late = _lines(_paint_map(canvas, view, state, scene, basemap, lines), _WARNING, width)
    if len(late) > _LATE_LINES:
        late = _lines([" ".join(text for text, _style in late)], _CREDIT, width)[:_LATE_LINES]

    sheet = Canvas(size, canvas.density)
    sheet.image.paste(canvas.image, sheet.pixel((EDGE, EDGE)))
    y = EDGE + frame[1]
    sheet.plate((EDGE, EDGE, size[0] - 0.15, y), None, INK, 0.25)
    if lines:
        margins.grid_figures(sheet, view, lines)
    margins.scale_and_north(sheet, (EDGE, y + 1.8), view)
    for row, (text, style) in enumerate(_captions(state, scene, now, lines)):
        sheet.write((size[0] - 0.5, y + 3 + row * 3.4), text, style, "rm")
    legend.paint(sheet, (EDGE, y + _STRIP), key)
    y += _STRIP + len(key) * legend.ROW
    for row, (text, style) in enumerate(warnings + late + credits):
        sheet.write((EDGE, y + (row + 0.55) * _LINE), text, style, "lm", halo=False)
    return Drawn(sheet.image, view)


def _paint_map(
    canvas: Canvas,
    view: Viewport,
    state: State,
    scene: Scene,
    basemap: Basemap | None,
    lines: Grid | None,
) -> list[str]:
    """Returns warnings about what could not be drawn."""
    names, damaged = backdrop.paint(canvas, view, basemap) if basemap else ([], False)
    for layer in state.find("layer"):
        content = json.loads(layers.geojson(state, layer))["features"]
        shapes, more = ground.layer_shapes(view, content)
        ground.paint(canvas, view, shapes)
        names += more
    for line in lines.eastings + lines.northings if lines else ():
        canvas.line(line.path, _GRID, 0.13)
    (west, north), (east, south) = view.position((0, 0)), view.position(view.size)
    outlines = features.worksite_outlines(state, (west, south, east, north))
    shown = [outlines[each["id"]] for each in scene.worksites if each["id"] in outlines]
    tactical.paint_shapes(canvas, view, scene, shown)
    unnamed = tactical.paint_marks(canvas, view, scene)
    ground.write_names(canvas, names)
    warnings = [_("Part of the basemap is damaged and is left out.")] if damaged else []
    return warnings + ([margins.unnamed(unnamed)] if unnamed else [])


def _captions(
    state: State, scene: Scene, now: int | None, lines: Grid | None
) -> list[tuple[str, Style]]:
    incident = state.incident
    first = ["EXERCISE / EXERCICE"] if incident["exercise"] else []
    if now is not None:
        time = f"{times.show_time(now, incident['timezone'])} ({incident['timezone']})"
        first.append(_("Situation at %(time)s", time=time))
    second = [_("Other sectors’ worksites are not shown")] if scene.partial else []
    if lines:
        spacing = margins.length(lines.spacing)
        second.append(_("Grid: UTM %(zone)s, WGS 84, %(step)s", zone=lines.zone, step=spacing))
    return [(" · ".join(first), _WARNING), (" · ".join(second), _NOTE)]


def _credits(state: State, basemap: Basemap | None) -> list[str]:
    sources = [basemap.credit if basemap else None]
    sources += [layer.get("attribution") for layer in state.find("layer")]
    credits = " · ".join(dict.fromkeys(filter(None, sources)))
    return [printable(credits, 800)] if credits else []


def _lines(texts: list[str], style: Style, width: float) -> list[tuple[str, Style]]:
    return [(line, style) for text in texts for line in wrapped(text, style, width)]
