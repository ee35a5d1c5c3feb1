"""What stands in a box: its label, then words or tick boxes."""

from collections.abc import Sequence
from typing import Any

from fieldapp.forms.definition import Field
from fieldapp.forms.types import is_blank, show
from fieldapp.language import _
from fieldapp.printing import text
from fieldapp.printing.rows import Item
from fieldapp.printing.signatures import Signature
from fieldapp.printing.text import Line, Run, Style

FIGURES = ("count", "estimate", "number")
_SHORT_LIST = 16
_BOX = Style(text.REGULAR, 10)
_BOX_WIDTH = 11.5
_TICK_HEIGHT = 12
_TICK_GAP = 9
Ticks = Sequence[tuple[str, bool]]


def label(field: Field, blank: bool) -> str:
    """A value brings its unit with it; an empty box must say it."""
    return f"{field.label} ({field.unit})" if blank and field.unit else str(field.label)


def answer(field: Field, value: Any, zone: str, width: float) -> Sequence[Item]:
    if field.type == "signature":
        return [Signature(value or "", width)]
    if options := ticks(field, value):
        return tick_lines(options, width)
    style = text.FIGURE if field.type in FIGURES else text.VALUE
    return text.lines(show(field, value, zone), style, width)


def ticks(field: Field, value: Any) -> Ticks:
    """Each choice and whether it is ticked; none if the answer is better given in words."""
    if field.type == "check":
        return [("", bool(value))]
    if field.type == "yesno":
        return [(_("Yes"), value is True), (_("No"), value is False)]
    if field.type not in ("choice", "choices") or not 0 < len(field.choices) <= _SHORT_LIST:
        return []
    chosen = [] if is_blank(value) else value if field.type == "choices" else [value]
    labels = {choice.value: str(choice.label) for choice in field.choices}
    # A stored answer that the form no longer offers is still an answer.
    labels |= {each: str(each) for each in chosen if each not in labels}
    return [(words, key in chosen) for key, words in labels.items()]


def tick_lines(options: Ticks, width: float) -> list[Line]:
    """On one line if they fit, otherwise in columns."""
    steps = [_BOX_WIDTH + text.TICKED.width(text.printable(words)) for words, _on in options]
    if sum(steps) + _TICK_GAP * (len(steps) - 1) > width:
        steps = [min(max(steps), width)] * len(steps)
    lines: list[Line] = []
    x = width
    for (words, ticked), step in zip(options, steps, strict=True):
        if not lines or x + step > width + 0.01:
            lines.append(Line([], _TICK_HEIGHT))
            x = 0
        style = text.TICKED if ticked else text.CELL
        first, *rest = text.lines(words or " ", style, width, x + _BOX_WIDTH)
        box = Run(x, "☒" if ticked else "☐", _BOX)
        lines[-1:] = [Line([*lines[-1].runs, box, *first.runs], _TICK_HEIGHT), *rest]
        x = width if rest else x + step + _TICK_GAP
    return lines


def lone_tick(ticked: bool, width: float) -> Line:
    box = "☒" if ticked else "☐"
    style = _BOX._replace(font=text.BOLD) if ticked else _BOX._replace(grey=0.45)
    return Line([Run((width - style.width(box)) / 2, box, style)], text.CELL.leading + 1)
