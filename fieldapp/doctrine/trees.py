"""A diagram of boxes, as plain data: `{"lines": [...], "link": "...", "children": [...]}`.

A box's first line is its title. `link` labels the line that comes to it from its parent.
"""

from collections.abc import Iterable
from typing import Any

from fieldapp.doctrine.text import clean, shortened

Tree = dict[str, Any]
BOX_LIMIT = 200
DEPTH_LIMIT = 8
LINE_LIMIT = 6
_LETTER_LIMIT = 160


def box(*lines: str | None, link: str | None = None, children: Iterable[Tree] = ()) -> Tree:
    """Blank lines are left out, and long ones cut short."""
    kept = [_line(line) for line in lines if line][:LINE_LIMIT]
    return {"lines": kept, "link": _line(link or ""), "children": list(children)}


def _line(text: str) -> str:
    return shortened(" ".join(clean(text).split()), _LETTER_LIMIT)


def is_drawable(tree: Any) -> bool:
    """Whether it is well formed, and within the limits."""
    level, boxes = [tree], 0
    for _depth in range(DEPTH_LIMIT):
        boxes += len(level)
        if boxes > BOX_LIMIT or not all(map(_is_box, level)):
            return False
        level = [child for each in level for child in each["children"]]
    return not level


def _is_box(value: Any) -> bool:
    match value:
        case {"lines": list(lines), "link": link, "children": list()}:
            return len(lines) <= LINE_LIMIT and all(
                isinstance(each, str) and each == _line(each) for each in (*lines, link)
            )
    return False
