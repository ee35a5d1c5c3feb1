"""What makes a picture a map: grid figures, scale bar, north, and notes on what it leaves out."""

import math

from fieldapp.journal.entry import Values
from fieldapp.language import _, ngettext
from fieldapp.maps.paper.canvas import Canvas
from fieldapp.maps.paper.grid import Grid, round_length
from fieldapp.maps.paper.lettering import INK, WHITE, Style, printable
from fieldapp.maps.paper.scene import Scene
from fieldapp.maps.paper.viewport import Point, Viewport

EDGE = 3.6  # above and left of the map, for the grid's figures
_FIGURES = Style(2.2)
_CODES_LISTED = 12


def spaced(number: int) -> str:
    return f"{number:,}".replace(",", " ")


def length(metres: int) -> str:
    return f"{metres // 1000} km" if metres >= 1000 else f"{metres} m"


def grid_figures(sheet: Canvas, view: Viewport, grid: Grid) -> None:
    for lines, axis, letter in ((grid.eastings, 0, "E"), (grid.northings, 1, "N")):
        for line in lines:
            start, text = line.path[0], f"{spaced(line.metres)} {letter}"
            half = _FIGURES.width(text) / 2
            if start[1 - axis] > 0.01 or not half < start[axis] < view.size[axis] - half:
                continue
            along, off = EDGE + start[axis], EDGE / 2 - 0.2
            middle = (off, along) if axis else (along, off)
            sheet.write_turned(middle, text, _FIGURES, -math.pi / 2 * axis)


def scale_and_north(sheet: Canvas, corner: Point, view: Viewport) -> None:
    """Outside the frame, where they hide no worksite."""
    x, y = corner
    sheet.fill([[(x + 2, y), (x + 3.8, y + 6), (x + 2, y + 4.6), (x + 0.2, y + 6)]], INK)
    sheet.write((x + 5.4, y + 1.6), "N", Style(2.8, True))
    metres = round_length(18 * view.scale / 1000)
    parts = 4 if str(metres).startswith("2") else 5
    left, step = x + 10, metres * 1000 / view.scale / parts
    for part in range(parts):
        box = (left + part * step, y + 4, left + (part + 1) * step, y + 5.4)
        sheet.plate(box, WHITE if part % 2 else INK, INK, 0.15)
    sheet.write((left, y + 2), "0", _FIGURES)
    sheet.write((left + parts * step, y + 2), length(metres), _FIGURES)


def omissions(scene: Scene) -> list[str]:
    """A map that silently lacks a worksite could end a search too early."""
    notes = []
    if scene.unplaced:
        lead = ngettext(
            "%(num)s worksite has no position and is not on the map:",
            "%(num)s worksites have no position and are not on the map:",
            len(scene.unplaced),
        )
        notes.append(_listed(lead, scene.unplaced))
    if scene.strays:
        lead = _("Far outside the map, check the position (%(num)s):", num=len(scene.strays))
        notes.append(_listed(lead, scene.strays))
    return notes


def unnamed(worksites: list[Values]) -> str:
    return _listed(_("No room for the code (%(num)s):", num=len(worksites)), worksites)


def _listed(lead: str, worksites: list[Values]) -> str:
    codes = [
        printable(each["code"]) + (f" (L-{each['trapped']})" if each.get("trapped") else "")
        for each in worksites[:_CODES_LISTED]
    ]
    text = f"{lead} {', '.join(codes)}{'…' if worksites[_CODES_LISTED:] else '.'}"
    trapped = sum(each.get("trapped", 0) for each in worksites)
    return (
        f"{text} {_('Still trapped at these worksites: %(num)s.', num=trapped)}"
        if trapped
        else text
    )
