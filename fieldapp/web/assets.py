"""Scripts, styles, fonts and icons. Their addresses change with them, so they cache for good."""

import json
from functools import cache
from pathlib import Path

from flask import Flask, Response, send_from_directory
from markupsafe import Markup

from fieldapp.journal.entry import digest

STATIC = Path(__file__).parents[1] / "static"
FOR_GOOD = "max-age=31536000, immutable"


def install(app: Flask) -> None:
    files = sorted(path for path in STATIC.rglob("*") if path.is_file())
    version = digest(repr([(path.name, path.stat().st_mtime_ns) for path in files]))[:10]
    app.add_url_rule("/static/<version>/<path:name>", "static", _send)
    app.jinja_env.globals.update(static=lambda name: f"/static/{version}/{name}", icon=icon)


def _send(version: str, name: str) -> Response:
    if name == "app.css":
        parts = (path.read_text("utf-8") for path in sorted(STATIC.glob("css/*.css")))
        response = Response("\n".join(parts), mimetype="text/css")
    else:
        # Windows may register .js as plain text, which browsers refuse as a module.
        mimetype = {".js": "text/javascript", ".css": "text/css"}.get(Path(name).suffix)
        response = send_from_directory(STATIC, name, mimetype=mimetype)
    response.headers["Cache-Control"] = FOR_GOOD
    return response


@cache
def _drawings() -> dict[str, str]:
    nodes = json.loads((STATIC / "vendor" / "lucide" / "icon-nodes.json").read_bytes())
    return {name: json.dumps(shapes) for name, shapes in nodes.items()}


@cache
def icon(name: str) -> Markup:
    """A Lucide icon, inline. It is decoration: words beside it carry the meaning."""
    shapes = "".join(
        f"<{tag} " + " ".join(f'{key}="{value}"' for key, value in attributes.items()) + "/>"
        for tag, attributes in json.loads(_drawings()[name])
    )
    return Markup(f'<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">{shapes}</svg>')
