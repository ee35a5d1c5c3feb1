"""Requests for means."""

from itertools import count

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine.text import fold
from fieldapp.forms import asks
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice, Text
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import requests, sectors
from fieldapp.operations.sector_report import TEAMS_NEEDED
from fieldapp.operations.subjects import Subject
from fieldapp.refusal import Refusal
from fieldapp.web import current, saving
from fieldapp.web.listing import paged

pages = current.incident_pages("requests", "/requests")


@pages.app_template_global()
def requests_of(worksite_id: str) -> list[Record]:
    return requests.outstanding_for(current.state(), Subject("worksite", worksite_id))


@pages.app_template_filter()
def request_state(state: str) -> str:
    return _(requests.STATES[state])


@pages.get("")
def index() -> ResponseReturnValue:
    state = current.state()
    return render_template(
        "requests/index.html",
        open_requests=requests.outstanding(state),
        ended=paged(lambda offset, size: requests.ended(state, offset, size)),
    )


@pages.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    lists = {"means": _usual_means(), "sector": sectors.choices(current.state())}
    form = definition("app-request").fitted(
        choices=lists, without=[] if lists["sector"] else ["sector"]
    )

    def save(tx: Transaction, sheet: Sheet) -> str:
        values = sheet.values
        if bool(values["means"]) == bool(values["other"]):
            raise Refusal(_("Choose one of the means, or name another."), "means")
        wanted = asks.asked(form, ["means"], values) or [asks.written(values["other"], 1)]
        if not values["quantity"]:
            raise Refusal(_("Ask for at least one."), "quantity")
        details = {"quantity": values["quantity"], "details": values["details"]}
        requests.add(tx, Subject.of(values), wanted[0]._replace(**details))
        return _back()

    return saving.fill(form, {"quantity": 1}, save, back=_back(), tab="command")


@pages.route("/<request_id>/grant", methods=["GET", "POST"])
def grant(request_id: str) -> ResponseReturnValue:
    def save(tx: Transaction, sheet: Sheet) -> str:
        requests.grant(tx, request_id, sheet.values["minutes"])
        return _back()

    return saving.fill(definition("app-grant"), {}, save, **_about(request_id))


@pages.route("/<request_id>/arrive", methods=["GET", "POST"])
def arrive(request_id: str) -> ResponseReturnValue:
    state, wanted = current.state(), requests.get(current.state(), request_id)
    lists = {"sector": sectors.choices(state)}
    form = definition("app-team").fitted(
        choices=lists, without=["state"] if lists["sector"] else ["state", "sector"]
    )
    taken = {fold(team["name"]) for team in state.find("team")}
    names = (f"{wanted['label'][:35].strip()} {number}" for number in count(1))
    start = {
        "name": next(name for name in names if fold(name) not in taken),
        "sector": wanted["in_sector"],
        "team_class": _CLASSES.get(wanted["means"], "other"),
    }

    def save(tx: Transaction, sheet: Sheet) -> str:
        requests.arrive(tx, request_id, sheet.values)
        return _back()

    context = _about(request_id) | {"title": _("Arrival"), "request_id": request_id}
    return saving.fill(form, start, save, "requests/arrive.html", **context)


@pages.post("/<request_id>/<any(arrived, refused, cancelled):how>")
def end(request_id: str, how: str) -> ResponseReturnValue:
    if how == "arrived":
        return saving.tap(lambda tx: requests.arrive(tx, request_id), _back())
    return saving.tap(lambda tx: requests.end(tx, request_id, how), _back())


# An SD unit's class is not known until it is there.
_CLASSES = {"unite_sd": None, **{means: kind for kind, means in TEAMS_NEEDED.items()}}


def _usual_means() -> list[Choice]:
    message = definition("sd-renseignement")
    return [
        Choice(TEAMS_NEEDED["heavy"], Text("Équipe USAR lourde", "Heavy USAR team")),
        Choice(TEAMS_NEEDED["medium"], Text("Équipe USAR medium", "Medium USAR team")),
        *message.field("asks").rows,
        *message.field("services").choices,
    ]


def _back() -> str:
    return current.local_address(request.args.get("back"), url_for(".index"))


def _about(request_id: str) -> dict[str, str]:
    wanted = requests.get(current.state(), request_id)
    subject = f"{wanted['quantity']} × {wanted['label']} · {wanted['place']}"
    return {"subject": subject, "back": _back(), "tab": "command"}
