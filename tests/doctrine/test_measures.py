import pytest
from pyproj import Geod

from fieldapp.doctrine import measures
from fieldapp.language import speaking

EARTH = Geod(ellps="WGS84")


def box(west, south, side):
    east, north = west + side, south + side
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


@pytest.mark.parametrize(("lat", "lon"), [(43.6, 3.9), (-21.1, 55.5), (64.1, -21.9), (0, 179.99)])
@pytest.mark.parametrize(("step", "error"), [(0.0002, 1e-6), (0.3, 1e-4), (20, 6e-3)])
def test_distances_agree_with_proj(lat, lon, step, error):
    end = (lat + step, (lon + step + 180) % 360 - 180)
    expected = EARTH.inv(lon, lat, end[1], end[0])[2]
    assert measures.distance((lat, lon), end) == pytest.approx(expected, rel=error)


@pytest.mark.parametrize(("lat", "lon"), [(43.6, 3.9), (-21.1, 55.5)])
def test_an_area_leaves_out_its_courtyard(lat, lon):
    rings = [box(lon, lat, 0.01), box(lon + 0.002, lat + 0.002, 0.004)]
    outer, hole = (EARTH.polygon_area_perimeter(*zip(*ring, strict=True))[0] for ring in rings)
    shape = {"type": "Polygon", "coordinates": rings}
    assert measures.area(shape) == pytest.approx(outer - hole, rel=1e-4)
    inside = [measures.contains(shape, (lat + d, lon + d)) for d in (-0.001, 0.001, 0.004, 0.008)]
    assert inside == [False, True, False, True]


def test_sizes_are_said_in_the_unit_that_suits_them():
    with speaking("fr"):
        assert list(map(measures.show_area, (85.4, 12_500, 3.4e6))) == [
            "85 m²",
            "1,2 ha",
            "3,4 km²",
        ]
        assert list(map(measures.show_distance, (24.6, 999.7, 250e3))) == [
            "25 m",
            "1,0 km",
            "250 km",
        ]
