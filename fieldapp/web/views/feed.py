"""The read-only API. It asks for a token wherever it is called from, and gives no victim's name."""

from collections.abc import Callable

from flask import Blueprint, Response, jsonify, request
from flask.typing import ResponseReturnValue

from fieldapp.exchange import following
from fieldapp.journal.state import State
from fieldapp.language import _, speaking
from fieldapp.refusal import Refusal
from fieldapp.web import current, tokens
from fieldapp.web.errors import status_of

pages = Blueprint("feed", __name__, url_prefix="/api/v1")


@pages.get("/<any(worksites, sectors, layers):what>.geojson")
def features(what: str) -> ResponseReturnValue:
    return _answer(lambda state: following.geojson(state, what), "application/geo+json")


@pages.get("/<any(worksites, sectors, teams):what>.json")
def rows(what: str) -> ResponseReturnValue:
    return _answer(lambda state: following.rows(state, what), "application/json")


@pages.get("/situation.json")
def situation() -> ResponseReturnValue:
    return _answer(following.situation, "application/json")


@pages.errorhandler(Refusal)
def _refused(refusal: Refusal) -> ResponseReturnValue:
    return jsonify(error=refusal.message), status_of(refusal)


def _answer(write: Callable[[State], bytes], mimetype: str) -> ResponseReturnValue:
    token = tokens.presented()
    if token is None:
        message = _("Give a token that has not been revoked. Make one under Files → API.")
        return jsonify(error=message), 401, {"WWW-Authenticate": 'Basic realm="fieldapp"'}
    with current.folder().open(token.incident).reading() as state:
        tag = f"{token.incident}-{state.version}"
        held = tag in request.if_none_match
        with speaking("fr"):  # one answer for one ETag, whoever asks
            response = Response(status=304) if held else Response(write(state), mimetype=mimetype)
    response.set_etag(tag)
    response.headers["Cache-Control"] = "private, no-cache"
    return response
