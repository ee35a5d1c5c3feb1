"""Gzip for other devices, whose Wi-Fi may be at the edge of its range."""

import gzip

from flask import Flask, Response, request

_TEXT = ("text/html", "text/css", "text/javascript", "application/json", "image/svg+xml")
_SMALLEST = 1024
_LEVEL = 3  # nearly as small as the usual 6, in half the time


def install(app: Flask) -> None:
    app.after_request(_compress)


def _compress(response: Response) -> Response:
    if not (request.environ.get("fieldapp.shared") and _is_worth_it(response)):
        return response
    response.vary.add("Accept-Encoding")
    # Another site could guess at a page's names from the compressed size of what it asks for.
    ours = request.headers.get("Sec-Fetch-Site", "none") in ("same-origin", "none")
    if ours and request.accept_encodings["gzip"]:
        response.direct_passthrough = False
        response.set_data(gzip.compress(response.get_data(), _LEVEL, mtime=0))
        response.content_encoding = "gzip"
        response.headers.remove("Accept-Ranges")
        if tag := response.get_etag()[0]:
            response.set_etag(tag, weak=True)
    return response


def _is_worth_it(response: Response) -> bool:
    return (
        response.status_code == 200
        and response.mimetype in _TEXT
        and not response.content_encoding
        and (response.content_length or 0) >= _SMALLEST
        and (request.endpoint == "static" or not response.is_streamed)
    )
