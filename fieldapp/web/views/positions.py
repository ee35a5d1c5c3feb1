"""What a position field understood, and a position in each notation."""

from flask import Blueprint, g, render_template, request
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import positions
from fieldapp.operations import surroundings
from fieldapp.refusal import Refusal
from fieldapp.web import current

pages = Blueprint("positions", __name__)


@pages.get("/positions/reading", endpoint="reading_alone")
@pages.get("/i/<incident>/positions/reading")
def reading() -> ResponseReturnValue:
    """`worksite` is the one being placed or, if `new`, the one that gains a sub-site."""
    try:
        read = positions.understand(request.args.get("text", ""))
    except Refusal as refusal:
        swapped = refusal.position if isinstance(refusal, positions.Swapped) else None
        return render_template("positions/_unread.html", cause=refusal.message, swapped=swapped)
    if "state" not in g:
        return render_template("positions/_reading.html", reading=read)
    state, worksite_id, new = current.state(), request.args.get("worksite"), "new" in request.args
    return render_template(
        "positions/_reading.html",
        reading=read,
        doubt=surroundings.doubt(state, read, None if new else worksite_id),
        sector=surroundings.sector_at(state, read.position) if new and not worksite_id else None,
        neighbours=surroundings.neighbours(state, read.position, worksite_id) if new else [],
    )


@pages.get("/positions/notations")
def notations() -> ResponseReturnValue:
    position = positions.read_position(request.args.get("text", ""))
    return render_template("positions/_list.html", notations=positions.labelled(position))
