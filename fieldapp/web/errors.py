"""Saying no: in a strip over the page that asked, or as a page of its own."""

from flask import Flask, Response, make_response, render_template, request
from werkzeug.exceptions import HTTPException

from fieldapp.language import _
from fieldapp.refusal import Closed, NotFound, Refusal, StorageFailure
from fieldapp.web import current, replay


def install(app: Flask) -> None:
    app.register_error_handler(Refusal, lambda no: _answer(no.message, status_of(no)))
    app.register_error_handler(HTTPException, _http_error)


def status_of(refusal: Refusal) -> int:
    return {NotFound: 404, Closed: 423, StorageFailure: 503}.get(type(refusal), 422)


def _http_error(error: HTTPException) -> Response:
    status = error.code or 500
    megabytes = (request.max_content_length or 0) // 2**20
    message = {
        403: error.description,
        404: _("There is no page at this address."),
        413: _("That is too large: the limit is %(limit)s MB.", limit=megabytes),
        500: _("fieldapp failed on this request. What was saved before is safe."),
    }.get(status)
    return _answer(message or _("This request was not understood."), status)


def _answer(message: str, status: int) -> Response:
    replay.explain(message)
    if not current.htmx:
        return make_response(render_template("error.html", message=message), status)
    response = make_response(render_template("_problem.html", message=message), status)
    response.headers.update(
        {"HX-Retarget": "#toast", "HX-Reswap": "innerHTML show:none", "HX-Reselect": ".toast"}
    )
    return response
