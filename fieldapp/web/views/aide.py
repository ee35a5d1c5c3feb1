"""The quick guides, and the aide-mémoire, whose pictures are drawn as the real marks are."""

from functools import partial

from flask import Blueprint, abort, render_template
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import sectorisation, sketch_figures, triage, work
from fieldapp.doctrine.marking import Mark, VictimMark, WorksiteMark, victim_mark
from fieldapp.drawing.marks import victim_png, worksite_png
from fieldapp.drawing.sketch import figure_png
from fieldapp.language import _, language
from fieldapp.web import downloads

pages = Blueprint("aide", __name__)

_WIDTH = 300
# Each step is what happens next under one V.
_STORY = (
    (),
    (Mark(0, "live", 2), Mark(0, "dead")),
    (Mark(0, "extracted"),),
    (Mark(0, "died"),),
    (Mark(0, "removed", 2),),
)


@pages.get("/aide")
@pages.get("/i/<incident>/aide")
def index() -> ResponseReturnValue:
    return render_template(
        "aide/index.html",
        steps=[_v(step) for step in range(len(_STORY))],
        letter=lambda **facts: triage.classify(triage.Facts(**facts), "2015").letter,
        editions=triage.EDITIONS,
        meanings=triage.MEANINGS,
        levels=work.LEVELS,
        symbols=sketch_figures.symbols(),
        tiers=sectorisation.TIERS,
    )


@pages.get("/aide/guide/<any(leader, chief, commander):role>")
@pages.get("/i/<incident>/aide/guide/<any(leader, chief, commander):role>")
def guide(role: str) -> ResponseReturnValue:
    return render_template("aide/guide.html", role=role)


@pages.get("/aide/<name>.png")
def picture(name: str) -> ResponseReturnValue:
    draw = _pictures().get(name) or abort(404)
    return downloads.picture((name, language(), draw.args), draw)


def _pictures() -> dict[str, partial[bytes]]:
    diamonds = {each: sketch_figures.clearance(each, "SGP-1", _("19 Oct")) for each in "CD"}
    figures = sketch_figures.symbols() | diamonds
    return {
        "worksite": partial(worksite_png, _box(2, 3)),
        "finished": partial(worksite_png, _box(2, 3, 4)._replace(finished=True)),
        **{f"v{n}": partial(victim_png, _v(n), None if n else "se") for n in range(len(_STORY))},
        **{name: partial(figure_png, figure, _WIDTH) for name, figure in figures.items()},
    }


def _v(step: int) -> VictimMark:
    return victim_mark(mark for marks in _STORY[: step + 1] for mark in marks)


def _box(*levels: int) -> WorksiteMark:
    lines = tuple(f"SGP-1 {_('ASR')} {level} {_('19 Oct')}" for level in levels)
    return WorksiteMark("B-2", lines, (_("Gas leak"),), "B", "e")
