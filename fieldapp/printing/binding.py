"""Several forms as one document: a table of contents, bookmarks, and one run of page numbers."""

from collections.abc import Sequence
from dataclasses import replace

from fieldapp.forms.definition import Field, Section, Text
from fieldapp.forms.sheet import Page
from fieldapp.language import _
from fieldapp.printing.layout import Bookmark, Leaf, leaves
from fieldapp.printing.pdf import Part

_BETWEEN_FORMS = 14


def bound(cover: Page, parts: Sequence[Part]) -> list[Leaf]:
    body: list[Leaf] = []
    spans = [_add(body, part) for part in parts]
    # The contents are as tall whatever their numbers, so a first layout gives their length.
    length = len(leaves(_with_contents(cover, parts, spans, 0)))
    front = leaves(_with_contents(cover, parts, spans, length))
    every = [*front, *(leaf._replace(binder=cover) for leaf in body)]
    return [leaf._replace(number=number, total=len(every)) for number, leaf in enumerate(every, 1)]


def _add(body: list[Leaf], part: Part) -> range:
    """Append a part's sheets, and say which they are."""
    first = None
    for page in part.pages:
        new = leaves(page)
        if part.runs_on and body and len(new) == 1 and (joined := _joined(body[-1], new[0])):
            body[-1] = joined
        else:
            body += new
        if first is None:
            first = len(body) - len(new)
            marks = (*body[first].bookmarks, Bookmark(part.title, part.level))
            body[first] = body[first]._replace(bookmarks=marks)
    return range(0) if first is None else range(first, len(body))


def _joined(above: Leaf, below: Leaf) -> Leaf | None:
    """Both on one sheet, if there is room and its margins would be true of both."""
    alike = above.size == below.size and above.scale == below.scale
    if not alike or above.page.subject != below.page.subject:
        return None
    head, *rest = below.rows
    joined = above._replace(rows=[*above.rows, replace(head, gap=_BETWEEN_FORMS), *rest])
    return joined if joined.fits else None


def _with_contents(cover: Page, parts: Sequence[Part], spans: Sequence[range], front: int) -> Page:
    columns = (
        Field("part", "text", _text(_("Contents")), width=2),
        Field("where", "text", _text(_("Pages")), width=4),
    )
    table = Field("_contents", "table", Text(), computed=True, columns=columns)
    rows = [
        {"part": "\N{NO-BREAK SPACE}" * 4 * part.level + part.title}
        | {"where": _numbers(span, front) if span else part.empty}
        for part, span in zip(parts, spans, strict=True)
    ]
    form = replace(cover.form, sections=(*cover.form.sections, Section(Text(), (table,))))
    return replace(cover, form=form, values={**cover.values, table.key: rows})


def _numbers(span: range, front: int) -> str:
    first, last = front + span.start + 1, front + span.stop
    return str(first) if first == last else f"{first}–{last}"


def _text(words: str) -> Text:
    return Text(words, words)
