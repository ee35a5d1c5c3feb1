"""Lists: their filters, and their pages of rows."""

from collections.abc import Callable
from typing import Any, NamedTuple

from flask import request

from fieldapp.operations.worksite_list import PAGE_SIZE, Filters
from fieldapp.web import current


class Rows(NamedTuple):
    rows: list[Any]
    page: int
    has_more: bool


def paged(fetch: Callable[[int, int], list[Any]]) -> Rows:
    """The `page` asked for. `fetch` takes an offset and a size."""
    page = max(1, current.number("page"))
    rows = fetch((page - 1) * PAGE_SIZE, PAGE_SIZE + 1)
    return Rows(rows[:PAGE_SIZE], page, len(rows) > PAGE_SIZE)


def filters() -> Filters:
    return Filters(
        search=request.args.get("q", ""),
        scope=current.scope(),
        state=request.args.get("state", ""),
        letter=request.args.get("letter", ""),
        trapped=bool(request.args.get("trapped")),
        pressing=bool(request.args.get("pressing")),
        hazardous=bool(request.args.get("hazardous")),
        by_code=bool(request.args.get("by_code")),
    )
