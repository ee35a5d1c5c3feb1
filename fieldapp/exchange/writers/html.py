"""The map as one HTML file, which opens with no server or network."""

from fieldapp.exchange.writers import Request
from fieldapp.journal.state import State

FORMAT = "html"
EXTENSION = "html"
MIMETYPE = "text/html"
WHATS = ("all", "worksites")


def write(state: State, what: str, request: Request) -> bytes:
    from fieldapp.exchange.whole import atlas, nameless
    from fieldapp.maps import basemaps

    basemap = basemaps.active(request.folder) if request.folder else None
    return atlas.render(nameless.as_asked(state, request.names), basemap, request.now)
