"""Saves that waited in a browser's outbox: when they happened, who made them, and their answer.

They come to the ordinary routes with `X-Outbox: 1`, and get JSON instead of a page.
"""

import re
from urllib.parse import unquote

from flask import Flask, Response, g, jsonify, request

from fieldapp.doctrine.text import clean
from fieldapp.journal.entry import Values, canonical, digest
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.web import current, visitor

_AUTHOR_LIMIT = 300
_NOT_ITS_FAULT = (401, 403, 408, 409, 423, 429)
_ABOUT_ONE_ENTRY = (403, 500)


def install(app: Flask) -> None:
    app.after_request(_answer)


def is_replay() -> bool:
    return request.method == "POST" and request.headers.get("X-Outbox") == "1"


def is_reopening() -> bool:
    """Whether a rejected entry is only to be shown in its form."""
    return request.headers.get("X-Outbox") == "reopen"


def happened_at() -> int | None:
    """The browser's word on when it happened. What is not yet past happens now."""
    sent = request.headers.get("X-Happened-At")
    if sent is None:
        return None
    if not re.fullmatch("[0-9]{1,12}", sent):
        raise Refusal(_("This form arrived damaged. Open it again."))
    return int(sent) if int(sent) < current.moment().now else None


def author() -> str:
    """Whoever was at the browser then, even if it has changed hands since."""
    sent = request.headers.get("X-Author")
    if sent is None:
        return visitor.author(visitor.identity())
    return " ".join(clean(unquote(sent)).split())[:_AUTHOR_LIMIT]


def fingerprint(content: bytes = b"") -> str:
    """A digest of what this request asks, which its receipt holds."""
    asked = canonical([request.path, sorted(request.form.lists()), digest(content)])
    g.fingerprint = digest(asked)[:32]
    return str(g.fingerprint)


def explain(message: str) -> None:
    """Give the reason that the outbox shows if this request is refused."""
    g.replay_problem = message


def _answer(response: Response) -> Response:
    if is_replay():
        response.set_data(jsonify(_outcome(response)).get_data())
        response.mimetype = "application/json"
        if response.status_code < 400:
            response.status_code = 200
            response.headers.pop("Location", None)
    return response


def _has_receipt() -> bool:
    """Only a receipt says "saved", and it does even if the same request would be refused now."""
    unread_files = request.mimetype == "multipart/form-data" and "fingerprint" not in g
    if "incident" not in g or unread_files:
        return False
    with current.store().reading() as state:
        return state.has_receipt(
            request.form.get("_key", ""), g.get("fingerprint") or fingerprint()
        )


def _outcome(response: Response) -> Values:
    status = response.status_code
    if (status < 400 or status in (404, 409, 422, 423)) and _has_receipt():
        return {"state": "saved", "next": response.location}
    unknown = _("Sign in to send this.") if status == 401 else _("This request was not understood.")
    problem = g.get("replay_problem", unknown)
    no_incident = "incident_id" in g and "incident" not in g
    if 400 <= status < 500 and status not in _NOT_ITS_FAULT and not no_incident:
        return {"state": "rejected", "problem": problem}
    return {"state": "waiting", "problem": problem, "stops": status not in _ABOUT_ONE_ENTRY}
