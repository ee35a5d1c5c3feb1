"""Layers that need a network. Only the browser asks for them, and only for what is on screen."""

from dataclasses import dataclass

from fieldapp.language import N_

_OSM = "https://tile.openstreetmap.org"
_IGN = "https://data.geopf.fr"
ORIGINS = (_OSM, _IGN)


@dataclass(frozen=True)
class OnlineLayer:
    name: str
    url: str
    credit: str
    max_zoom: int = 19


def _ign(layer: str, picture: str) -> str:
    return (
        f"{_IGN}/wmts?SERVICE=WMTS&REQUEST=GetTile&VERSION=1.0.0&STYLE=normal&TILEMATRIXSET=PM"
        f"&LAYER={layer}&FORMAT=image/{picture}&TILEMATRIX={{z}}&TILEROW={{y}}&TILECOL={{x}}"
    )


LAYERS = {
    "osm": OnlineLayer(
        N_("OpenStreetMap"), _OSM + "/{z}/{x}/{y}.png", "© OpenStreetMap contributors"
    ),
    "ign-plan": OnlineLayer(
        N_("IGN plan"), _ign("GEOGRAPHICALGRIDSYSTEMS.PLANIGNV2", "png"), "© IGN Géoplateforme"
    ),
    "ign-photos": OnlineLayer(
        N_("IGN aerial photos"), _ign("ORTHOIMAGERY.ORTHOPHOTOS", "jpeg"), "© IGN Géoplateforme"
    ),
}
