"""Scale and grid against pyproj, and the tile reader against the samples' known contents."""

import math

import pytest
from pyproj import Geod, Transformer

from fieldapp.maps import basemaps
from fieldapp.maps.paper import grid, mvt
from fieldapp.maps.paper.viewport import Extent, Viewport

PLACES = {  # longitude, latitude, and the EPSG code of the UTM zone
    "Monaco": (7.4215, 43.7345, 32632),
    "Québec": (-71.21, 46.81, 32619),
    "Réunion": (55.45, -20.88, 32740),
    "edge of a zone": (5.9995, 45.2, 32631),
    "equator": (-78.45, 0.0005, 32617),
    "date line": (179.9995, -16.8, 32760),
}


def view_of(lon, lat):
    return Viewport(Extent.of([[lon, lat]]).centre, (190, 240), 5000)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("bearing", [0, 90, 225])
def test_400_metres_are_80_millimetres_at_1_to_5000(place, bearing):
    lon, lat, _code = PLACES[place]
    view, far = view_of(lon, lat), Geod(ellps="WGS84").fwd(lon, lat, bearing, 400)[:2]
    assert math.dist(view.place([lon, lat]), view.place(far)) == pytest.approx(80, abs=0.02)


@pytest.mark.parametrize("place", PLACES)
def test_each_grid_line_lies_where_its_figure_says(place):
    lon, lat, code = PLACES[place]
    view, to_utm = view_of(lon, lat), Transformer.from_crs(4326, code, always_xy=True)
    found = grid.of(view)
    assert (found.zone, found.spacing) == (f"{code % 100} {'north' if lat > 0 else 'south'}", 200)
    for axis, lines in enumerate((found.eastings, found.northings)):
        assert len(lines) >= 4
        for line in lines:
            for point in line.path:
                off = to_utm.transform(*view.position(point))[axis] - line.metres
                assert abs(math.remainder(off, 10**7)) < 0.05


def test_a_country_has_no_grid():
    assert grid.of(Viewport(Extent.of([[2, 46]]).centre, (190, 240), 5_000_000)) is None


@pytest.mark.parametrize(
    ("file", "address", "counts"),
    [
        ("vector-monaco-protomaps-v4", (15, 17059, 11948), {"buildings": 556, "roads": 247}),
        ("vector-wedel-openmaptiles", (14, 8634, 5291), {"building": 8, "transportation": 55}),
    ],
)
def test_a_vector_tile_gives_its_features(tablet, shared, file, address, counts):
    tile = basemaps.add(tablet.folder, shared / f"samples/tiles/{file}.pmtiles").tile(*address)
    layers = [feature.layer for feature in mvt.features(tile)]
    assert {name: layers.count(name) for name in counts} == counts
    with pytest.raises(ValueError, match="damaged"):
        mvt.features(tile[:-5])
