"""Limits, places and worksites, with labels that keep off each other."""

import math
from collections.abc import Iterable, Iterator, Sequence

from fieldapp.doctrine import geometry
from fieldapp.journal.entry import Values
from fieldapp.maps.paper import clipping, signs
from fieldapp.maps.paper.canvas import Canvas, around
from fieldapp.maps.paper.lettering import INK, WHITE, Style, printable
from fieldapp.maps.paper.scene import Scene, vertex_of
from fieldapp.maps.paper.viewport import Point, Viewport

CODE = Style(2.6, True)
TRAPPED = Style(2.6, True, signs.LIVE)
TEAMS = Style(2.3, colour=signs.ACTIVE)
_PLACE = Style(2.3)
_SECTOR = Style(3.4, True, signs.SECTOR)
_PAPER_PER_SYMBOL = 260  # mm²; more symbols would hide the pattern
_TRIED_PER_SYMBOL = 4
_DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (1, 1), (-1, -1), (-1, 1))
Words = Sequence[Sequence[tuple[str, Style]]]  # lines of runs


def paint_shapes(canvas: Canvas, view: Viewport, scene: Scene, outlines: Iterable[Values]) -> None:
    for outline in outlines:
        for rings in geometry.parts(outline, "Polygon"):
            for ring in rings:
                signs.outline(canvas, view.path(ring))
    for sector in scene.sectors:
        for rings in geometry.parts(sector["outline"], "Polygon"):
            for ring in rings:
                signs.limit(canvas, view.path(ring), sector["part"])
    for place in scene.places:
        for rings in geometry.parts(place["geometry"], "Polygon"):
            signs.zone(canvas, [view.path(ring) for ring in rings], place["colour"])
        for line in geometry.parts(place["geometry"], "LineString"):
            signs.route(canvas, view.path(line), place["colour"])


def paint_marks(canvas: Canvas, view: Viewport, scene: Scene) -> list[Values]:
    """Returns the worksites that found no room for their code, most urgent first."""
    sites = [(at, w) for w in scene.worksites if view.shows(at := view.place(vertex_of(w)))]
    places = [(at, p) for p in scene.places if view.shows(at := view.place(p["at"][::-1]))]
    most = int(view.size[0] * view.size[1] / _PAPER_PER_SYMBOL)
    for at, site in reversed(sites):
        signs.dot(canvas, at, site)
    for at, place in places:
        canvas.claim(around(at, *signs.place_size(place["sign"])), force=True)
        signs.place(canvas, at, place["sign"], place["colour"])
    if len(sites) > most:
        spots = _thinned(canvas, sites[: most * _TRIED_PER_SYMBOL], most // 2, scene.subject)
        named = _paint_worksites(canvas, spots, scene.subject)
    else:
        # Where people are trapped, the code is written before other symbols take the room.
        first = [each for each in sites if each[1].get("trapped") or each[1]["id"] == scene.subject]
        named = set()
        for group in (first, [each for each in sites if each not in first]):
            spots = _symbol_spots(canvas, group, scene.subject)
            named |= _paint_worksites(canvas, spots, scene.subject)
    for sector in scene.sectors:
        if view.shows(at := view.place(sector["at"][::-1])):
            _name_sector(canvas, at, sector)
    for at, place in places:
        if place["name"]:
            size = signs.place_size(place["sign"])
            _label(canvas, at, size, [[(printable(place["name"]), _PLACE)]])
    return [site for _at, site in sites if site["id"] not in named]


def _paint_worksites(
    canvas: Canvas, spots: list[tuple[Point, Point, Values]], subject: str | None
) -> set[str]:
    """Returns the ids of those whose code was written."""
    for at, spot, _site in spots:
        if spot != at:
            canvas.line([at, spot], INK, 0.25)
            halfway = clipping.between(at, spot, 0.4)
            canvas.claim(around(at, 2, 2), around(halfway, 1, 1), force=True)
    for _at, spot, site in spots:
        signs.worksite(canvas, spot, site)
    return {
        site["id"]
        for _at, spot, site in spots
        if _name_worksite(canvas, spot, site, site["id"] == subject)
    }


def _symbol_spots(
    canvas: Canvas, sites: list[tuple[Point, Values]], subject: str | None
) -> list[tuple[Point, Point, Values]]:
    """Each one's position and where its symbol stands: aside, if the position is taken."""

    def claim(spot: Point, site: Values) -> bool:
        side = 9 if site["id"] == subject else signs.SIDE + 0.4
        return canvas.claim(around(spot, side, side), force=site["id"] == subject)

    own = {site["id"] for at, site in sites if claim(at, site)}
    spots = []
    for at, site in sites:
        free = (spot for spot in _aside(at) if claim(spot, site))
        if spot := at if site["id"] in own else next(free, None):
            spots.append((at, spot, site))
    return spots


def _thinned(
    canvas: Canvas, sites: list[tuple[Point, Values]], most: int, subject: str | None
) -> list[tuple[Point, Point, Values]]:
    """In a crowd, only the most urgent get a symbol, far enough apart to be named."""
    spots: list[tuple[Point, Point, Values]] = []
    for at, site in sites:
        clear = all(abs(at[0] - x) > 18 or abs(at[1] - y) > 6 for (x, y), _spot, _site in spots)
        box = around(at, signs.SIDE, signs.SIDE)
        if clear and len(spots) < most and canvas.claim(box, force=site["id"] == subject):
            spots.append((at, at, site))
    return spots


def _aside(at: Point) -> Iterator[Point]:
    for far in (6, 9):
        for step in (3, 9, 6, 0, 2, 4, 8, 10, 1, 5, 7, 11):
            angle = step * math.tau / 12
            yield at[0] + far * math.cos(angle), at[1] + far * math.sin(angle)


def _name_worksite(canvas: Canvas, at: Point, site: Values, ringed: bool) -> bool:
    if ringed:
        signs.ring(canvas, at)
    size = (9.4, 9.4) if ringed else (signs.SIDE + 0.4, signs.SIDE + 0.4)
    code = [(printable(site["code"]), CODE)]
    code += [(f" L-{site['trapped']}", TRAPPED)] if site.get("trapped") else []
    teams = [(printable(", ".join(site.get("teams", ()))), TEAMS)]
    with_teams = "teams" in site and _label(canvas, at, size, [code, teams])
    return with_teams or _label(canvas, at, size, [code])


def _name_sector(canvas: Canvas, at: Point, sector: Values) -> None:
    shifts = [(x, y) for x in range(-20, 21, 5) for y in range(-20, 21, 2)]
    for text in map(printable, (sector["title"], sector["label"])):
        for across, down in sorted(shifts, key=lambda shift: math.hypot(*shift)):
            spot = (at[0] + across, at[1] + down)
            if canvas.claim(around(spot, _SECTOR.width(text) + 1, _SECTOR.size + 1)):
                canvas.write(spot, text, _SECTOR)
                return


def _label(canvas: Canvas, at: Point, size: Point, words: Words) -> bool:
    """Beside a symbol of this size or, failing that, at the end of a leader."""
    widths = [sum(style.width(text) for text, style in line) for line in words]
    width, height = max(widths), 2.8 * len(words)
    for gap in (0.6, 4):
        for across, down in _DIRECTIONS:
            edge = (at[0] + across * size[0] / 2, at[1] + down * size[1] / 2)
            end = (edge[0] + across * gap, edge[1] + down * gap)
            box = around((end[0] + across * width / 2, end[1] + down * height / 2), width, height)
            leader = [around(clipping.between(edge, end, n / 4), 1, 1) for n in range(1, int(gap))]
            # Room on the far side, or it could be read as the next symbol's.
            beyond = (box[0] + across * 2, box[1] + down, box[2] + across * 2, box[3] + down)
            if canvas.claim(box, beyond, *leader):
                if leader:
                    inner = clipping.between(at, edge, 0.75) if across and down else edge
                    canvas.line([inner, end], WHITE, 0.8)
                    canvas.line([inner, end], INK, 0.25)
                for row, line in enumerate(words):
                    x = box[0] + (width - widths[row]) * (1 - across) / 2
                    for text, style in line:
                        canvas.write((x, box[1] + 2.8 * row + 1.4), text, style, "lm")
                        x += style.width(text)
                return True
    return False
