"""The snapshot that a browser takes out of range, and its block of worksite numbers."""

import gzip
import json
import re
import threading

from flask import Response, g, request
from flask.typing import ResponseReturnValue

from fieldapp.journal.transaction import Submission, new_key
from fieldapp.language import language
from fieldapp.operations import pack, ranges
from fieldapp.web import access, current, visitor

pages = current.incident_pages("pack", "/pack")
# A snapshot takes ten times its size to build, and threads would finish no sooner together.
_building = threading.Lock()


@pages.get("")
def snapshot() -> ResponseReturnValue:
    with _building:
        return _snapshot()


def _snapshot() -> Response:
    state, unit = current.state(), visitor.identity()["unit"] or ""
    works, holder = access.may("pack.numbers"), visitor.recall("holder")
    opened = request.args.getlist("opened")
    built = pack.build(state, visitor.recall("sector"), unit, opened, with_detail=works)
    built["incident"]["id"] = g.incident_id
    built |= {
        "takenAt": current.moment().now,
        "language": language(),
        "numbers": ranges.free(state, holder) if works else [],
        "wantsNumbers": works and ranges.runs_low(state, holder),
    }
    body = json.dumps(built, separators=(",", ":"), ensure_ascii=False).encode()
    response = Response(body, mimetype="application/json", headers={"Cache-Control": "no-store"})
    # A display's answer must stay readable for `nameless`.
    if works and request.accept_encodings["gzip"]:
        response.set_data(gzip.compress(body, 3))
        response.content_encoding = "gzip"
    return response


@pages.post("/numbers")
def numbers() -> ResponseReturnValue:
    """Asking again changes nothing until the numbers run low, so it needs no key."""
    known = visitor.recall("holder")
    holder = known if re.fullmatch("[0-9a-f]{32}", known) else new_key()
    submission = Submission(visitor.author(visitor.identity()))
    current.store().submit(submission, lambda tx: ranges.top_up(tx, holder))
    return visitor.remember(Response(status=204), holder=holder)
