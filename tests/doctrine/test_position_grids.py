import re
from functools import cache

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pygeodesy import toMgrs, toUtm8
from pyproj import Geod, Transformer

from fieldapp.doctrine import grids
from fieldapp.doctrine.positions import Position, labelled, notations, read_position, understand

ANYWHERE = st.builds(Position, st.floats(-90, 90), st.floats(-180, 180))
IN_FRANCE = st.builds(Position, st.floats(42.3, 51), st.floats(-4.8, 8.2))
CITIES = {
    "Montpellier": (43.613, 3.9309, "31T"),
    "Antakya": (36.2021, 36.1606, "37S"),
    "Port-au-Prince": (18.5392, -72.335, "18Q"),
    "Valparaíso": (-33.0472, -71.6127, "19H"),
    "Christchurch": (-43.5321, 172.6362, "59G"),
    "Quito": (-0.1807, -78.4678, "17M"),
    "Bergen": (60.3913, 5.3221, "32V"),
    "Ny-Ålesund": (78.9236, 11.9222, "33X"),
}


@cache
def projection(epsg):
    return Transformer.from_crs(4326, epsg).transform


def metres(a, b):
    return Geod(ellps="WGS84").inv(a[1], a[0], b[1], b[0])[2]


@pytest.mark.parametrize(
    ("lat", "lon", "notation", "text", "within"),
    [
        (44.671123, 1.277227, "dfci", "FE06H1.2", 1000),
        (43.4287, 5.0410, "dfci", "KD02L4.5", 710),
        (43.3951, 3.4263, "dfci", "GD82E1.4", 1000),
        (43.4287, 5.0410, "mgrs", "31TFJ6519910446", 1),
        (46.005447, 5.425179, "lambert93", "887643.67, 6547960.53", 0.01),
    ],
)
def test_the_reference_table_both_ways(lat, lon, notation, text, within):
    assert notations(Position(lat, lon))[notation] == text
    assert metres(read_position(text), (lat, lon)) < within


@pytest.mark.parametrize(("lat", "lon", "zone"), CITIES.values(), ids=list(CITIES))
def test_utm_and_mgrs_agree_with_other_libraries_in_both_hemispheres(lat, lon, zone):
    easting, northing = projection((32600 if lat > 0 else 32700) + int(zone[:2]))(lat, lon)
    written = notations(Position(lat, lon))
    assert written["utm"] == f"{zone} {easting:.0f} {northing:.0f}"
    assert written["mgrs"] == toMgrs(toUtm8(lat, lon)).toStr()
    for letter in (zone[2], " nord" if lat > 0 else " south"):
        typed = f"UTM {zone[:2]}{letter} {easting:.3f}mE {northing:.3f}mN"
        assert metres(read_position(typed), (lat, lon)) < 0.01


def test_s_is_the_southern_hemisphere_unless_the_northing_lies_in_band_s():
    assert understand("19S 256000 6340000").position.lat == pytest.approx(-33.05, abs=0.01)
    turkey = understand("37S 244700 4010100")
    assert turkey.position.lat == pytest.approx(36.2, abs=0.01)
    assert "37 south" in turkey.caution


def test_a_zone_can_be_carried_past_its_edge():
    assert grids.utm_of(43, 6.4, 31)[2:] == pytest.approx(projection(32631)(43, 6.4), abs=0.001)


@given(IN_FRANCE)
@example(Position(41.39, 9.16))
def test_both_lambert_grids_agree_with_pyproj(position):
    assert grids.lambert93_of(*position) == pytest.approx(projection(2154)(*position), abs=0.01)
    assert grids.lambert2_of(*position) == pytest.approx(projection(27572)(*position), abs=0.01)
    code = notations(position)["dfci"]
    assert notations(read_position(code))["dfci"] == code


@pytest.mark.parametrize(
    "typed",
    [
        "887 643,67 6 547 960,53",
        "887643,67;6547960,53",
        "X : 887643.67 m Y : 6547960.53 m",
        "L93 6547960.53,887643.67",
    ],
)
def test_lambert_93_is_read_as_french_tools_write_it(typed):
    assert read_position(typed) == pytest.approx((46.005447, 5.425179), abs=1e-6)


@given(ANYWHERE | IN_FRANCE)
@example(Position(43.99999999, -3.99999999))
@example(Position(-1e-15, 180))
@example(Position(83.9999999, -180))
@example(Position(-80, 2.9))
def test_every_notation_reads_back(position):
    within = {"Degrees and minutes": 1.4, "Degrees, minutes, seconds": 2.2, "DFCI": 1100}
    for name, text in labelled(position):
        assert not re.search("[°′]60", text)
        reading = understand(text)
        assert reading.notation == name
        assert metres(reading.position, position) < within.get(name, 0.8)
