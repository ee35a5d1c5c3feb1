"""Scripts, styles, fonts and icons. Their addresses change with them, so they cache for good."""

import json
import posixpath
import re
from functools import cache, partial
from pathlib import Path
from typing import Any

from flask import Flask, Response, current_app, send_from_directory
from markupsafe import Markup

from fieldapp.journal.entry import digest

STATIC = Path(__file__).parents[1] / "static"
FOR_GOOD = "max-age=31536000, immutable"
_IMPORT = re.compile(r'^import [^"]*"(\.[^"]+)"', re.MULTILINE)


def install(app: Flask) -> None:
    files = sorted(path for path in STATIC.rglob("*") if path.is_file())
    version = digest(repr([(path.name, path.stat().st_mtime_ns) for path in files]))[:10]
    app.extensions["assets"] = version, [path.relative_to(STATIC) for path in files]
    app.add_url_rule("/static/<version>/<path:name>", "static", _send)
    app.jinja_env.globals.update(static=lambda name: f"/static/{version}/{name}", icon=icon)
    app.jinja_env.globals["preload"] = partial(_preload, version)


def version() -> str:
    return str(current_app.extensions["assets"][0])


def for_browsers() -> list[str]:
    """The files that pages load. The fonts of the PDFs and the licences are not among them."""
    return ["app.css"] + [
        path.as_posix()
        for path in current_app.extensions["assets"][1]
        if path.suffix in (".js", ".css", ".svg", ".woff2")
        and path.parts[0] not in ("css", "worker")
    ]


def joined(pattern: str) -> str:
    return "\n".join(path.read_text("utf-8") for path in sorted(STATIC.glob(pattern)))


@cache
def _preload(version: str, *modules: str) -> Markup:
    """Links to these modules and all that they import, which would else come level by level."""
    found = list(modules)
    for name in found:
        for path in _IMPORT.findall((STATIC / name).read_text("utf-8")):
            imported = posixpath.normpath(posixpath.join(name, "..", path))
            if imported not in found:
                found.append(imported)
    link = Markup('<link rel="modulepreload" href="/static/{}/{}">')
    return Markup().join(link.format(version, name) for name in found)


def _send(version: str, name: str) -> Response:
    if name == "app.css":
        response = Response(joined("css/*.css"), mimetype="text/css")
    else:
        # Windows may register .js as plain text, which browsers refuse as a module.
        mimetype = {".js": "text/javascript", ".css": "text/css"}.get(Path(name).suffix)
        response = send_from_directory(STATIC, name, mimetype=mimetype)
    response.headers["Cache-Control"] = FOR_GOOD
    return response


@cache
def _drawings() -> str:
    return (STATIC / "vendor" / "lucide" / "icon-nodes.json").read_text("utf-8")


def _drawing(name: str) -> Any:
    """One icon's shapes, without parsing the other two thousand."""
    found = re.search(rf'"{re.escape(name)}":\s*(?=\[)', _drawings())
    if not found:
        raise KeyError(name)
    return json.JSONDecoder().raw_decode(_drawings(), found.end())[0]


@cache
def icon(name: str) -> Markup:
    """A Lucide icon, inline. It is decoration: words beside it carry the meaning."""
    shapes = "".join(
        f"<{tag} " + " ".join(f'{key}="{value}"' for key, value in attributes.items()) + "/>"
        for tag, attributes in _drawing(name)
    )
    return Markup(f'<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">{shapes}</svg>')
