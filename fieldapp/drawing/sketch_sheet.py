"""A sketch's background and shapes, and the column that holds its title block and legend."""

import math
import textwrap

from fieldapp.doctrine import sketch, sketch_figures
from fieldapp.doctrine.marking import VictimMark
from fieldapp.doctrine.sketch import COLOURS, GRID, SIDE, STROKE, Scene, Shape
from fieldapp.doctrine.sketch_figures import GREY, INK, WHITE, Part, Point, placed
from fieldapp.drawing.pen import text_width
from fieldapp.drawing.sketch_canvas import Canvas
from fieldapp.language import _

FRAMED_WIDTH = 1428
_LEFT = SIDE + 22
_ROOM = FRAMED_WIDTH - _LEFT - 20
_LEGEND_TOP = 395


def paint(canvas: Canvas, scene: Scene) -> None:
    if scene.photo:
        canvas.photo(scene.photo)
    else:
        for step in range(GRID, SIDE, GRID):
            canvas.line([(step, 0), (step, SIDE)], *sketch.GRID_PEN)
            canvas.line([(0, step), (SIDE, step)], *sketch.GRID_PEN)
    for ring in scene.rings:
        canvas.line(ring, *sketch.FOOTPRINT_PEN)
    for shape in (*scene.fixtures, *sketch.as_shown(scene.shapes.values(), scene.figures)):
        _paint_shape(canvas, scene, shape)


def _paint_shape(canvas: Canvas, scene: Scene, shape: Shape) -> None:
    kind, points = shape["type"], shape["points"]
    if kind == "stamp":
        if figure := scene.figures.get(shape["figure"]):
            canvas.figure(figure["parts"], points[0], shape["size"], shape["angle"])
        return
    colour = COLOURS[shape["colour"]]
    if kind == "text":
        size = shape["size"] * sketch.LETTERS
        canvas.label(points[0], shape["text"], size, colour, shape["angle"])
        return
    (x0, y0), (x1, y1) = points[0], points[-1]
    strokes = [_box(x0, y0, x1, y1) if kind == "box" else points]
    if kind == "arrow":
        heading = math.degrees(math.atan2(y1 - y0, x1 - x0))
        strokes.append(placed(sketch.ARROW_HEAD, (x1, y1), 1, heading))
    for stroke in strokes if scene.photo else ():
        canvas.line(stroke, STROKE + sketch.HALO, WHITE)
    for stroke in strokes:
        canvas.line(stroke, STROKE, colour)


def _box(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def paint_frame(canvas: Canvas, scene: Scene) -> None:
    canvas.fill(_box(SIDE, 0, FRAMED_WIDTH, SIDE), WHITE)
    _paint_title(canvas, scene)
    canvas.line([(SIDE, _LEGEND_TOP), (FRAMED_WIDTH, _LEGEND_TOP)], 2, INK)
    for row, (name, parts) in enumerate(_legend()):
        y = _LEGEND_TOP + 36 + 48.5 * row
        canvas.figure(parts, (_LEFT + 22, y), 42)
        canvas.write((_LEFT + 62, y + 7), name, min(18, (_ROOM - 62) / text_width(name)))
    canvas.line([(SIDE, 0), (SIDE, SIDE)], 2, INK)
    canvas.line(_box(1, 1, FRAMED_WIDTH - 2, SIDE - 2), 3, INK)


def _paint_title(canvas: Canvas, scene: Scene) -> None:
    y = 12.0
    if scene.exercise:
        canvas.fill(_box(SIDE, 0, FRAMED_WIDTH, 44), "#f7b718")
        canvas.write((_LEFT, 32), _("Exercise").upper(), 26)
        y += 40
    rows = [(_("Worksite sketch"), 17, GREY), (scene.code, 44, INK)]
    rows += [(line, 24, INK) for line in _wrapped(scene.title, 26)]
    rows += [(line, 17, INK) for note in scene.notes for line in _wrapped(note, 38)]
    squeeze = min(1, (_LEGEND_TOP - 14 - y) / sum(size * 1.4 for _text, size, _ink in rows))
    for text, size, colour in rows:
        y += size * 1.4 * squeeze
        canvas.write((_LEFT, y), text, min(size * squeeze, _ROOM / text_width(text)), colour)


def _wrapped(text: str, letters: int) -> list[str]:
    return textwrap.wrap(text, letters, max_lines=3, placeholder="…")


def _legend() -> list[tuple[str, list[Part]]]:
    symbols = [(each["name"], each["parts"]) for each in sketch_figures.symbols().values()]
    return [
        *symbols,
        (_("Victims: L alive, D dead"), sketch_figures.victim("", VictimMark())["parts"]),
        (_("Site: code, team, level"), sketch_figures.site("A-1a", ["…"])["parts"]),
        (_("Clear: nobody is left"), sketch_figures.clearance("C", "", "")["parts"]),
        (_("Only deceased victims are left"), sketch_figures.clearance("D", "", "")["parts"]),
    ]
