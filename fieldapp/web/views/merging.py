"""Merging two worksites, and the addresses of those that were absorbed."""

from flask import g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.journal.merges import kept_for
from fieldapp.journal.state import Record
from fieldapp.operations import merging, twins, victims, work, worksite_list
from fieldapp.refusal import Refusal
from fieldapp.web import current, saving
from fieldapp.web.errors import status_of

pages = current.incident_pages("merging", "/merge")
_RECORDS = (
    "worksite_id",
    "parent_id",
    "location_id",
    "victim_id",
    "subject",
    "worksite",
    "victim",
    "focus",
)
_OFFERED = 20


@pages.before_app_request
def lead_to_the_kept_one() -> ResponseReturnValue | None:
    """A save stays on the address that it was made for, and follows in the derivation."""
    if request.method != "GET" or not request.endpoint or "state" not in g:
        return None
    address = asked = request.full_path.rstrip("?")
    named = request.args.to_dict() | (request.view_args or {})
    for record_id in filter(None, map(named.get, _RECORDS)):
        address = address.replace(record_id, kept_for(current.state(), record_id) or record_id)
    return None if address == asked else redirect(address)


@pages.get("/<worksite_id>")
def choose(worksite_id: str) -> ResponseReturnValue:
    state, search = current.state(), request.args.get("q", "")[:100]
    worksite = state.get("worksite", worksite_id)
    if search:
        found = worksite_list.page(state, worksite_list.Filters(search, by_code=True))
    else:
        found = merging.nearest(state, worksite, _OFFERED)
    others = [each for each in found if merging.may_merge(worksite, each)][:_OFFERED]
    return render_template("merging/choose.html", worksite=worksite, others=others, search=search)


@pages.route("/<kept_id>/<absorbed_id>", methods=["GET", "POST"])
def compare(kept_id: str, absorbed_id: str) -> ResponseReturnValue:
    if request.method == "GET":
        return _comparison(kept_id, absorbed_id)
    places, same, seen = _answers("place-"), _answers("person-"), request.form.get("seen", "")
    try:
        kept = saving.submit(lambda tx: merging.merge(tx, kept_id, absorbed_id, places, same, seen))
    except Refusal as refusal:
        return _comparison(kept_id, absorbed_id, str(refusal)), status_of(refusal)
    return saving.done(url_for("worksites.show", worksite_id=kept))


def _answers(prefix: str) -> dict[str, str]:
    answers = request.form.items()
    return {k.removeprefix(prefix): v for k, v in answers if v and k.startswith(prefix)}


def _comparison(kept_id: str, absorbed_id: str, problem: str = "") -> str:
    state = current.state()
    kept, absorbed = map(_side, merging.pair(state, kept_id, absorbed_id))
    likely = twins.likely(kept["people"], absorbed["people"])
    return render_template(
        "merging/compare.html",
        kept=kept,
        absorbed=absorbed,
        answers={f"person-{key}": twin for key, twin in likely.items()} | request.form.to_dict(),
        seen=merging.fingerprint(state, kept["id"], absorbed["id"]),
        problem=problem,
    )


def _side(worksite: Record) -> Record:
    state = current.state()
    crews = work.crews(state, worksite)
    return worksite | {
        "places": victims.locations(state, worksite["id"]),
        "people": twins.people(state, worksite["id"]),
        "teams": [name for name, each in crews if each.until is None],
    }
