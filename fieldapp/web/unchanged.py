"""Answering "you already have it" before any work is done."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from flask import Response, make_response, request
from flask.typing import ResponseReturnValue

from fieldapp.journal.entry import digest
from fieldapp.language import language
from fieldapp.web import access, current

Arguments = ParamSpec("Arguments")


def tagged(
    *tables: str,
) -> Callable[[Callable[Arguments, ResponseReturnValue]], Callable[Arguments, Response]]:
    """For a view that reads only these tables of records, by default any, and never the clock.

    The browser's own cache still keeps nothing: it is the service worker that sends the tag back.
    """

    def decorate(view: Callable[Arguments, ResponseReturnValue]) -> Callable[Arguments, Response]:
        @wraps(view)
        def answer(*args: Arguments.args, **named: Arguments.kwargs) -> Response:
            tag = _tag(tables)
            held = request.if_none_match.contains_weak(tag)
            response = Response(status=304) if held else make_response(view(*args, **named))
            response.set_etag(tag)
            return response

        return answer

    return decorate


def _tag(tables: tuple[str, ...]) -> str:
    state = current.state()
    file = current.store().opening, state.value("PRAGMA schema_version")
    written = [state.last_row(table) for table in tables] or state.version
    return digest(repr((file, written, language(), access.rank(), request.full_path)))[:20]
