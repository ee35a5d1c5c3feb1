"""What every request must pass, and the headers that every response carries."""

from urllib.parse import urlsplit

from flask import Flask, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.language import _
from fieldapp.maps.basemaps import online
from fieldapp.sharing.network import is_loopback

FORM_LIMIT = 2 * 2**20  # bytes; a view that takes files raises it for its own request
_WITHOUT_TLS = ("sharing.trust", "sharing.certificate", "static")
_POLICY = (
    f"default-src 'self'; img-src 'self' data: blob: {' '.join(online.ORIGINS)};"
    " object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def install(app: Flask) -> None:
    app.config.update(MAX_CONTENT_LENGTH=FORM_LIMIT, MAX_FORM_MEMORY_SIZE=FORM_LIMIT)
    app.before_request(_check_host)
    app.before_request(_check_encrypted)
    app.before_request(_check_site)
    app.after_request(_add_headers)


def _check_host() -> None:
    """A foreign name that resolves to this device would let its site read the incident."""
    try:
        host = urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
    except ValueError:
        host = ""
    names = request.environ.get("fieldapp.names")
    if not (host in names if names else is_loopback(host)):
        abort(403, _("fieldapp answers only at this device’s own address."))


def _check_encrypted() -> ResponseReturnValue | None:
    """In the clear, another device gets only what it needs to trust this tablet."""
    if request.environ.get("fieldapp.plain") and request.endpoint not in _WITHOUT_TLS:
        return redirect(url_for("sharing.trust"), 303)
    return None


def _check_site() -> None:
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return
    own = f"{request.scheme}://{request.headers['Host']}"
    site = request.headers.get("Sec-Fetch-Site", "none")
    if site not in ("same-origin", "none") or request.headers.get("Origin", own) != own:
        abort(403, _("This request came from another site, so nothing was changed."))


def _add_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _POLICY)
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    response.headers["Referrer-Policy"] = "same-origin"
    # Back must never show old counts, nor a form whose key is spent.
    response.headers.setdefault("Cache-Control", "no-store")
    if response.mimetype == "text/html":
        response.vary.add("HX-Request")
    return response
