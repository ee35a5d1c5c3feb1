"""Screening what goes to a read-only display, which anyone may walk past.

Its pages hold no field of the victim register. This takes out the names that people typed
elsewhere, such as a worksite called after its owner. It works on the finished response, so that a
template cannot forget it.
"""

import html
import re
from typing import Any

from flask import Flask, Response, g, json, request
from markupsafe import escape
from werkzeug.datastructures import ImmutableMultiDict

from fieldapp.operations import overview
from fieldapp.web import access
from fieldapp.web.permissions import DISPLAY

# Templates escape < > and ", so these find every text and every attribute that is shown.
_TEXTS = (r"(?<=>)[^<]+", r'(?<= title=")[^"]+|(?<= alt=")[^"]+|(?<= aria-label=")[^"]+')
_CODED = {"id", "type", "state", "tone", "colour"}  # JSON keys whose values nobody types


def install(app: Flask) -> None:
    app.before_request(_ignore_search)
    app.after_request(_screen)


def _ignore_search() -> None:
    """What a search finds would tell where a withheld name stands."""
    if access.rank() is DISPLAY:
        asked = [pair for pair in request.args.items(multi=True) if pair[0] != "q"]
        request.args = ImmutableMultiDict(asked)


def _screen(response: Response) -> Response:
    if access.rank() is DISPLAY and "state" in g:
        if response.mimetype == "text/html":
            response.set_data(_page(response.get_data(True), overview.nameless(g.state)))
        elif response.is_json:
            response.set_data(json.dumps(_data(response.json, overview.nameless(g.state))))
    return response


def _page(page: str, nameless: overview.Nameless) -> str:
    for pattern in _TEXTS:
        page = re.sub(pattern, lambda text: escape(nameless(html.unescape(text[0]))), page)
    return page


def _data(value: Any, nameless: overview.Nameless) -> Any:
    if isinstance(value, dict):
        return {key: it if key in _CODED else _data(it, nameless) for key, it in value.items()}
    if isinstance(value, list):
        return [_data(each, nameless) for each in value]
    return nameless(value) if isinstance(value, str) else value
