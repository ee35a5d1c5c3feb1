import pyproj
import pytest

from fieldapp.exchange.projection import LAMBERT93, crs_of, guess, to_wgs84
from fieldapp.refusal import Refusal

FRANCE = [(3.9309, 43.613), (-4.77, 48.36), (9.45, 42.7), (2.37, 51.03)]
PLACES = {
    **dict.fromkeys((2154, 9794, 27572, 32631, 25831, 4326, 4171, 4258), FRANCE),
    3857: [*FRANCE, (-179.9, -80)],
    32740: [(55.45, -20.88)],
    2975: [(55.45, -20.88)],
    5490: [(-61.07, 14.6)],
    26918: [(-73.57, 45.5)],
    32601: [(179.5, 66)],
}


def spellings(code):
    crs = pyproj.CRS(code)
    yield from (f"EPSG:{code}", code, f"urn:ogc:def:crs:EPSG::{code}")
    yield f"http://www.opengis.net/def/crs/EPSG/0/{code}"
    yield from (crs.to_wkt(version) for version in ("WKT1_ESRI", "WKT1_GDAL", "WKT2_2019"))
    yield crs.to_wkt("WKT1_GDAL", pretty=True)


@pytest.mark.parametrize("code", PLACES)
def test_every_spelling_agrees_with_proj_to_two_centimetres(code):
    project = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform
    for spelling in spellings(code):
        for place in PLACES[code]:
            shape = {"type": "MultiPoint", "coordinates": [[*project(*place), 12]]}
            (found,) = to_wgs84(shape, crs_of(spelling))["coordinates"]
            assert found == pytest.approx([*place, 12], abs=2e-7), spelling


@pytest.mark.parametrize("code", [23031, 3943, 27573, 31370, 3395, 4230, 4807, 2100, 4121, 2263])
def test_a_system_that_only_looks_like_a_known_one_is_refused_by_name(code):
    for spelling in spellings(code):
        name = spelling.split('"')[1] if '"' in str(spelling) else str(spelling)
        with pytest.raises(Refusal) as raised:
            crs_of(spelling)
        assert name in raised.value.message


@pytest.mark.parametrize("code", [2154, 3857, 32631])
@pytest.mark.parametrize("pair", [[3.9, 43.6], [1e300, 1e300], [float("nan"), 6e6]])
def test_a_position_that_does_not_fit_its_system_is_refused(code, pair):
    with pytest.raises(Refusal, match="is not a position in"):
        to_wgs84({"type": "Point", "coordinates": pair}, f"EPSG:{code}")


def test_only_metres_around_france_are_guessed_to_be_lambert_93():
    zenith = (775170.782, 6279774.867)
    assert guess([zenith]) == LAMBERT93 == crs_of("Lambert 93")
    for others in ([], [(3.9, 43.6)], [(575000, 4829000)], [zenith, (3.9, 43.6)]):
        assert guess(others) is None
