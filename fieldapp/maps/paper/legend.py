"""The key to the symbols, in as many rows as the sheet's width needs."""

from collections.abc import Callable, Iterator
from functools import partial

from fieldapp.doctrine.triage import MEANINGS
from fieldapp.doctrine.work import STATES
from fieldapp.language import _
from fieldapp.maps.paper import signs, tactical
from fieldapp.maps.paper.canvas import Canvas
from fieldapp.maps.paper.clipping import Path
from fieldapp.maps.paper.lettering import INK, Style
from fieldapp.maps.paper.scene import Scene
from fieldapp.maps.paper.viewport import Point
from fieldapp.maps.symbols import tone
from fieldapp.operations.places import TYPES, PlaceType

ROW = 5.6
_WORDS = Style(2.3)
_SAMPLE = 9
_GAP = 3
Sample = Callable[[Canvas, Point], None]
Entry = tuple[Sample, str]


def rows(scene: Scene, edition: str, width: float) -> list[list[tuple[float, Entry]]]:
    """Each entry with its distance from the left."""
    found: list[list[tuple[float, Entry]]] = []
    x = width
    for entry in (*_worksites(scene, edition), *_others(scene)):
        length = _SAMPLE + _WORDS.width(entry[1])
        if x + length > width:
            found.append([])
            x = 0
        found[-1].append((x, entry))
        x += length + _GAP
    return found


def paint(canvas: Canvas, corner: Point, laid: list[list[tuple[float, Entry]]]) -> None:
    for number, row in enumerate(laid):
        y = corner[1] + (number + 0.5) * ROW
        for x, (sample, words) in row:
            sample(canvas, (corner[0] + x + _SAMPLE / 2 - 0.5, y))
            canvas.write((corner[0] + x + _SAMPLE, y), words, _WORDS, "lm", halo=False)


def _worksites(scene: Scene, edition: str) -> Iterator[Entry]:
    def symbol(letter: str | None, state: str) -> Sample:
        site = {"letter": letter, "tone": tone(letter, edition), "state": state}
        return partial(signs.worksite, site=site)

    def words(text: str, style: Style) -> Sample:
        return lambda canvas, at: canvas.write(at, text, style)

    if scene.subject:
        yield lambda canvas, at: canvas.disc(at, 2.4, None, INK, 0.6), _("This worksite")
    used = {each.get("letter") for each in scene.worksites}
    for letter, meaning in MEANINGS[edition].items():
        if letter in used:
            yield symbol(letter, "waiting"), _(meaning)
    for state, name in STATES.items():
        yield symbol(None, state), _(name)
    yield words("L-2", tactical.TRAPPED), _("Alive, still trapped")
    yield words("Abc", tactical.TEAMS), _("Teams")
    yield partial(signs.dot, site={"state": "", "tone": "none"}), _("Worksite in a crowded spot")
    yield partial(signs.dot, site={"trapped": 1}), _("The same, with people trapped")


def _others(scene: Scene) -> Iterator[Entry]:
    yield lambda canvas, at: signs.outline(canvas, _patch(at)), _("Worksite limit")
    for part, name in ((False, _("Sector limit")), (True, _("Sub-sector limit"))):
        if any(sector["part"] == part for sector in scene.sectors):
            yield partial(_limit, part=part), name
    used = {place["type"] for place in scene.places}
    for key, kind in TYPES.items():
        if key in used:
            yield partial(_place, kind=kind), _(kind.name)


def _stroke(at: Point) -> Path:
    return [(at[0] - 3.5, at[1]), (at[0] + 3.5, at[1])]


def _patch(at: Point) -> Path:
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    return [(at[0] + 3 * x, at[1] + 1.7 * y) for x, y in corners]


def _limit(canvas: Canvas, at: Point, part: bool) -> None:
    signs.limit(canvas, _stroke(at), part)


def _place(canvas: Canvas, at: Point, kind: PlaceType) -> None:
    if kind.shape == "Point":
        signs.place(canvas, at, kind.sign, kind.colour)
    elif kind.shape == "Polygon":
        signs.zone(canvas, [_patch(at)], kind.colour)
    else:
        signs.route(canvas, _stroke(at), kind.colour)
