"""A sketch of the worksite that comes first."""

from fieldapp.demo import words
from fieldapp.demo.stage import Stage
from fieldapp.doctrine.sketch import Shape
from fieldapp.operations import sketches, victims, worksite_list


def sketch(stage: Stage) -> None:
    with stage.store.writing() as state:
        first = next(iter(worksite_list.page(state, worksite_list.Filters(trapped=True))))
        spots = [f"location:{each.record['id']}" for each in victims.locations(state, first["id"])]
    shapes = [
        _stroke("box", "black", [150, 200], [850, 700]),
        _stroke("line", "black", [420, 200], [420, 700]),
        _stroke("line", "black", [150, 450], [420, 450]),
        _stroke("line", "black", [40, 860], [960, 860]),
        _stroke("arrow", "blue", [620, 840], [620, 715]),
        _stamp("cracked", 285, 325),
        _stamp("partial", 285, 575),
        _stamp("total", 760, 290),
        _stamp("north", 925, 90),
        _stamp(f"worksite:{first['id']}", 250, 100),
        *(_stamp(spot, 520 + 120 * n, 470) for n, spot in enumerate(spots[:3])),
        _label("Accès", "blue", 720, 785),
        _label("Mur instable", "red", 285, 745),
        _label("Rue", "black", 500, 915),
    ]
    made = stage.do(words.COMMANDER, sketches.create, first["id"], "Rez-de-chaussée", sketches.GRID)
    drawn = {f"{z:08x}": shape | {"z": z} for z, shape in enumerate(shapes)}
    stage.do(words.COMMANDER, sketches.draw, made, drawn)


def _stroke(kind: str, colour: str, *points: list[int]) -> Shape:
    return {"type": kind, "colour": colour, "points": list(points)}


def _stamp(figure: str, x: int, y: int) -> Shape:
    return {"type": "stamp", "figure": figure, "points": [[x, y]], "size": 130, "angle": 0}


def _label(text: str, colour: str, x: int, y: int) -> Shape:
    return _stroke("text", colour, [x, y]) | {"text": text, "size": 130, "angle": 0}
