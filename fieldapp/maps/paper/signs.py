"""The symbols that the map and its legend share. Each differs by shape or shade, not only hue."""

from collections.abc import Sequence

from fieldapp.journal.entry import Values
from fieldapp.maps.paper.canvas import Canvas, around
from fieldapp.maps.paper.clipping import Path
from fieldapp.maps.paper.lettering import INK, MUTED, WHITE, Style
from fieldapp.maps.paper.viewport import Point

LIVE, ACTIVE, SECTOR = "#c0142b", "#12529e", "#5b34b8"
SIDE = 4.6
_TONES = {
    "live": (LIVE, WHITE),
    "possible": ("#f7b718", INK),
    "dead": ("#252b33", WHITE),
    "none": (WHITE, INK),
    "finished": ("#dde1e6", "#39434f"),
}
_SIGN = Style(2.5, True, WHITE)


def _tone(worksite: Values) -> tuple[str, str]:
    return _TONES["finished" if worksite["state"] == "finished" else worksite["tone"]]


def worksite(canvas: Canvas, at: Point, site: Values) -> None:
    fill, ink = _tone(site)
    if site["state"] == "active":
        canvas.plate(around(at, SIDE + 0.5, SIDE + 0.5), WHITE, ACTIVE, 0.5, 0.4)
        canvas.plate(around(at, SIDE - 1, SIDE - 1), fill, fill, 0.1)
    else:
        canvas.disc(at, SIDE / 2 + 0.25, WHITE, WHITE, 0.1)
        canvas.disc(at, SIDE / 2, fill, INK, 0.25)
    canvas.write(at, site.get("letter") or "", Style(3, True, ink), halo=False)
    if site["state"] == "finished":
        canvas.line([(at[0] - 2.2, at[1] + 2.2), (at[0] + 2.2, at[1] - 2.2)], ink, 0.25)


def dot(canvas: Canvas, at: Point, site: Values) -> None:
    """For a worksite with no room for its symbol. People still trapped make it a triangle."""
    if site.get("trapped"):
        x, y = at
        corners = [(x, y - 1.3), (x + 1.2, y + 0.9), (x - 1.2, y + 0.9), (x, y - 1.3)]
        canvas.line(corners, WHITE, 0.4)
        canvas.fill([corners], LIVE)
    else:
        canvas.disc(at, 0.6, _tone(site)[0], MUTED, 0.12)


def ring(canvas: Canvas, at: Point) -> None:
    canvas.disc(at, 4.6, None, WHITE, 1.2)
    canvas.disc(at, 4.3, None, INK, 0.6)


def place_size(sign: str) -> Point:
    return max(4.4, _SIGN.width(sign) + 1.6), 3.8


def place(canvas: Canvas, at: Point, sign: str, colour: str) -> None:
    """Hollow, so that a photocopy does not take it for a worksite."""
    canvas.plate(around(at, *place_size(sign)), WHITE, colour, 0.3)
    canvas.write(at, sign, _SIGN._replace(colour=colour), halo=False)


def limit(canvas: Canvas, path: Path, part: bool) -> None:
    canvas.line(path, SECTOR, 0.35 if part else 0.7, (1, 0.8) if part else (4, 1.2))


def outline(canvas: Canvas, path: Path) -> None:
    canvas.line(path, INK, 0.25)


def route(canvas: Canvas, path: Path, colour: str) -> None:
    canvas.line(path, colour, 1.3)
    canvas.line(path, WHITE, 0.4, (1.5, 1.5))


def zone(canvas: Canvas, rings: Sequence[Path], colour: str) -> None:
    canvas.fill(rings, colour, hatched=True)
    for each in rings:
        canvas.line(each, colour, 0.45)
