"""The Québec radio log, its board and its codes; and the alerts that every page shows."""

from urllib.parse import urlsplit

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import quebec
from fieldapp.journal.state import Record
from fieldapp.journal.store import ReusedKey
from fieldapp.journal.transaction import new_key
from fieldapp.language import _
from fieldapp.operations import document_sets, radio_entry, radio_log
from fieldapp.refusal import NotFound, Refusal
from fieldapp.web import current, downloads, saving
from fieldapp.web.errors import status_of
from fieldapp.web.listing import paged
from fieldapp.web.templating import here

pages = current.incident_pages("radio", "/radio")


@pages.app_template_global()
def has_radio_log() -> bool:
    return "qc" in document_sets.switched_on(current.incident())


@pages.app_template_global()
def radio_alerts() -> list[Record]:
    return [] if current.incident().get("closed") else radio_log.alerts(current.state())


@pages.app_template_global()
def page_on_screen() -> str:
    """The page that the browser shows, even while it asks for a part of it."""
    if request.endpoint != "deadlines.strip":
        return here()
    shown = urlsplit(current.htmx.current_url or "")
    return f"{shown.path}?{shown.query}".rstrip("?")


@pages.context_processor
def _helpers() -> dict[str, object]:
    return {"quebec": quebec, "tab": "messages"}


@pages.before_request
def _only_when_switched_on() -> None:
    if not has_radio_log() and request.endpoint != "radio.lift":
        raise NotFound(_("Québec radio is not switched on. Choose it in the settings."))


@pages.get("")
def index() -> ResponseReturnValue:
    state = current.state()
    board = radio_log.board(state, current.moment().now)
    return render_template(
        "radio/index.html",
        board=board,
        units=radio_entry.known_units(state, board),
        likely=radio_entry.likely_codes(board),
        last=radio_log.latest(state, size=1),
        calls=paged(lambda offset, size: radio_log.latest(state, offset, size)),
    )


@pages.get("/reading")
def reading() -> ResponseReturnValue:
    return _reading()


@pages.post("")
def record() -> ResponseReturnValue:
    """Answers with what goes under the line, which itself stays in the page."""
    typed = request.form.get("line", "")
    try:
        read = radio_entry.read(current.state(), typed, request.form)
        if read.lacking and "_incomplete" not in request.form:
            return _reading(insists=True), 422, {"HX-Trigger-After-Settle": "asked"}
        saving.submit(lambda tx: radio_log.record(tx, typed, read.details))
    except Refusal as refusal:
        key = new_key() if isinstance(refusal, ReusedKey) else None
        return _reading(problem=refusal.message, key=key), status_of(refusal)
    return render_template("radio/_reading.html", key=new_key()), {"HX-Trigger": "logged"}


def _reading(**context: object) -> str:
    typed = request.values.get("line", "")
    try:
        if typed.strip():
            context["read"] = radio_entry.read(current.state(), typed, request.values)
    except Refusal as refusal:
        context["hint"] = refusal.message
    return render_template("radio/_reading.html", **context)


@pages.post("/<call_id>/lift")
def lift(call_id: str) -> ResponseReturnValue:
    return saving.tap(lambda tx: radio_log.lift(tx, call_id), url_for("incident.index"))


@pages.get("/codes")
def codes() -> ResponseReturnValue:
    search = request.args.get("q", "").strip()[:60]
    return render_template("radio/codes.html", search=search, codes=quebec.search(search))


@pages.get("/log.pdf")
def pdf() -> ResponseReturnValue:
    return downloads.pdf(radio_log.page(current.state()))
