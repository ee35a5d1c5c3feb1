"""The snapshot that a browser takes out of range, and its block of worksite numbers."""

import gzip
import json
import re
import threading

from flask import Response, g, request
from flask.typing import ResponseReturnValue

from fieldapp.journal.transaction import Submission, new_key
from fieldapp.language import language
from fieldapp.operations import pack, pack_bookmark, ranges
from fieldapp.web import current, visitor

pages = current.incident_pages("pack", "/pack")
# A whole snapshot takes ten times its size to build, and threads would finish no sooner together.
_building = threading.Lock()


@pages.get("")
def snapshot() -> ResponseReturnValue:
    """`since` is the bookmark of the pack that the browser holds."""
    opening = current.store().opening
    if since := pack_bookmark.read(current.state(), opening, request.args.get("since", "")):
        return _snapshot(opening, since)
    with _building:
        return _snapshot(opening)


def _snapshot(opening: str, since: pack_bookmark.Bookmark | None = None) -> Response:
    state, holder = current.state(), visitor.recall("holder")
    unit, opened = visitor.identity()["unit"] or "", request.args.getlist("opened")
    built = pack.build(state, pack.Taker(visitor.recall("sector"), unit, opened), opening, since)
    built["incident"]["id"] = g.incident_id
    built |= {
        "takenAt": current.moment().now,
        "language": language(),
        "numbers": ranges.free(state, holder),
        "wantsNumbers": ranges.runs_low(state, holder),
    }
    body = json.dumps(built, separators=(",", ":"), ensure_ascii=False).encode()
    response = Response(body, mimetype="application/json", headers={"Cache-Control": "no-store"})
    if request.accept_encodings["gzip"]:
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
