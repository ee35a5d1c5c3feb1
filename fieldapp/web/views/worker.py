"""What makes the pages an installable app: the service worker, the manifest and its icons."""

import json

from flask import Blueprint, Response, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.language import _, language
from fieldapp.web import assets

pages = Blueprint("worker", __name__)
_NIGHT_BLUE = "#14202e"


@pages.get("/sw.js")
def script() -> ResponseReturnValue:
    """Its text changes with any static file, which is how a browser learns of an upgrade."""
    build = {"version": assets.version(), "files": assets.for_browsers()}
    parts = [f"const BUILD = {json.dumps(build)};", assets.joined("worker/*.js")]
    response = Response("\n".join(parts), mimetype="text/javascript")
    # Browsers ask at every page, and always check with the server.
    response.headers["Cache-Control"] = "no-cache"
    response.add_etag()
    return response.make_conditional(request)


@pages.get("/manifest.webmanifest")
def manifest() -> ResponseReturnValue:
    icons = [
        {"src": url_for(".icon", purpose=purpose, side=side), "sizes": f"{side}x{side}"}
        | {"type": "image/png", "purpose": purpose}
        for purpose in ("any", "maskable")
        for side in ("192", "512")
    ]
    content = {
        "id": "/",
        "name": "fieldapp",
        "description": _("Worksites, victims and map for search and rescue, even out of range."),
        "lang": language(),
        "start_url": "/",
        "display": "standalone",
        "theme_color": _NIGHT_BLUE,
        "background_color": _NIGHT_BLUE,
        "icons": icons,
    }
    return Response(json.dumps(content), mimetype="application/manifest+json")


@pages.get("/icons/<any(any, maskable):purpose>-<any('192', '512'):side>.png")
def icon(purpose: str, side: str) -> ResponseReturnValue:
    from fieldapp.drawing.app_icon import png

    content = png(int(side), maskable=purpose == "maskable")
    return Response(content, mimetype="image/png", headers={"Cache-Control": "max-age=86400"})
