"""The one printer for every form. ReportLab loads on the first call."""

from collections.abc import Sequence
from typing import NamedTuple

from fieldapp.forms.sheet import Page
from fieldapp.language import _
from fieldapp.refusal import Refusal


class Part(NamedTuple):
    """A line of a bound document's contents, and the forms behind it."""

    title: str
    pages: Sequence[Page]
    empty: str = ""  # what the contents say when there is no page
    level: int = 0  # 1 for a part of the part above
    runs_on: bool = False  # it may share a sheet with what comes before


def render(*pages: Page) -> bytes:
    """One PDF, in the current language. Each form starts a sheet and numbers its own."""
    if not pages:
        raise Refusal(_("There is nothing to print."))
    from fieldapp.printing.document import write

    return write(pages)


def bind(cover: Page, parts: Sequence[Part]) -> bytes:
    """One PDF numbered throughout, with a table of contents at the end of its cover."""
    from fieldapp.printing.binding import bound
    from fieldapp.printing.document import write_leaves

    return write_leaves(bound(cover, parts))
