"""The incident that this request's address names, and what its query string asks for."""

import re
from contextlib import ExitStack
from typing import Any

from flask import Blueprint, Flask, current_app, g, request
from flask_htmx import HTMX

from fieldapp.forms.types import Moment
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.state import Record, State
from fieldapp.journal.store import Store
from fieldapp.operations import sectors

htmx = HTMX()


def install(app: Flask) -> None:
    htmx.init_app(app)
    app.url_value_preprocessor(_take_incident)
    app.url_defaults(_add_incident)
    app.before_request(_open_incident)
    app.teardown_request(_close_incident)


def incident_pages(name: str, prefix: str = "") -> Blueprint:
    """A blueprint whose addresses name an incident, so an old tab cannot write to another."""
    return Blueprint(name, __name__, url_prefix=f"/i/<incident>{prefix}")


def folder() -> DataFolder:
    found: DataFolder = current_app.extensions["folder"]
    return found


def store() -> Store:
    return folder().open(g.incident_id)


def state() -> State:
    """The incident as it stood when the request came in."""
    found: State = g.state
    return found


def incident() -> Record:
    found: Record = g.incident
    return found


def moment() -> Moment:
    return Moment(g.incident["timezone"] if "incident" in g else "UTC", int(folder().clock()))


def number(name: str, default: int = 0) -> int:
    text = request.args.get(name, "")
    return int(text) if re.fullmatch("[0-9]{1,10}", text) else default


def scope() -> str:
    """The `sector` asked for; the whole incident if it is not, or no longer, one."""
    asked = request.args.get("sector", "")
    known = asked == sectors.NO_SECTOR or any(s["id"] == asked for s in sectors.every(state()))
    return asked if known else sectors.WHOLE_INCIDENT


def local_address(text: str | None, fallback: str) -> str:
    """`text` if it is an address on this server."""
    return text if text and re.fullmatch(r"/(?!/)[\w\-./?=&%+#:,~*]*", text, re.ASCII) else fallback


def _take_incident(endpoint: str | None, values: dict[str, Any] | None) -> None:
    if values and "incident" in values:
        g.incident_id = values.pop("incident")


def _add_incident(endpoint: str, values: dict[str, Any]) -> None:
    if "incident_id" in g and current_app.url_map.is_endpoint_expecting(endpoint, "incident"):
        values.setdefault("incident", g.incident_id)


def _open_incident() -> None:
    if "incident_id" in g:
        g.reading = ExitStack()
        g.state = g.reading.enter_context(store().reading())
        g.incident = state().incident


def _close_incident(error: BaseException | None) -> None:
    if "reading" in g:
        g.pop("reading").close()
