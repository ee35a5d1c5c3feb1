import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldapp.doctrine.positions import notations, read_position, understand
from fieldapp.refusal import Refusal

# By hand: 0.6130° is 36.78′, or 36′46.8″; 0.9309° is 55.854′, or 55′51.24″.
IN_DEGREES = [
    "43,6130 3,9309",
    "43,6130;3,9309",
    " (43.6130,\u00a03.9309) ",
    "+43.6130° / 3.9309°",
    "43.6130 3,9309",
    "43.6130N 3.9309E",
    "n43,6130 e003,9309",
    "3.9309 Est, 43.6130 Nord",
    "Longitude : 3,9309 Latitude : 43,6130",
    "lat=43.6130, lng=3.9309",
    "N 43°36.780' E 003°55.854'",
    "43 36,78 3 55,854",
    "43°36′46.8″N 3°55′51.24″E",
    "43º 36’ 46,8’’ N, 3º 55’ 51,24’’ E",
    "43°36'46.8\"3°55'51.24\"",
    "43 36 46.8 N 3 55 51.24 E",
    "43 36 46.8 3 55 51.24",
]
IN_LINKS = [
    "geo:43.6130,3.9309",
    "GEO:43.6130,3.9309,57;u=35?z=18",
    "geo:0,0?q=43.6130,3.9309(École)",
    "https://www.google.com/maps/place/École/@43.7,3.8,17z/data=!4m6!8m2!3d43.613!4d3.9309!16s",
    "https://www.google.com/maps/search/?api=1&query=43.613%2C3.9309",
    "https://www.google.fr/maps/search/43.613,+3.9309?entry=tts",
    "https://www.google.fr/maps/dir/44.1,4.2/43.613,3.9309/@43.9,4.0,9z",
    "Je suis ici : https://maps.google.com/?q=43.613,3.9309. Venez",
    "https://www.openstreetmap.org/?mlon=3.9309&mlat=43.613#map=12/43.7/3.8",
    "maps.apple.com/?ll=43.613,3.9309&q=Repère",
    "https://maps.apple.com/place?coordinate=43.613,3.9309&name=Mairie",
    "https://waze.com/ul?ll=43.613%2C3.9309&navigate=yes",
    "https://www.waze.com/fr/live-map/directions?to=ll.43.613%2C3.9309&from=ll.44.1%2C4.2",
]
IN_VIEWS = [
    "https://www.google.fr/maps/@43.613,3.9309,17.5z",
    "https://www.openstreetmap.org/#map=19/43.613/3.9309",
    "https://www.geoportail.gouv.fr/carte?c=3.9309,43.613&z=17&permalink=yes",
    "https://cartes.gouv.fr/explorer-les-cartes?c=3.9309,43.613&z=17",
]


@pytest.mark.parametrize("typed", IN_DEGREES + IN_LINKS + IN_VIEWS)
def test_one_point_is_read_however_it_is_written(typed):
    reading = understand(typed)
    assert reading.position == pytest.approx((43.613, 3.9309), abs=1e-9)
    assert ("middle of a map" in (reading.caution or "")) == (typed in IN_VIEWS)


@pytest.mark.parametrize(
    "typed", ["-0.5,-1.25", "−0,5 − 1,25", "-0°30' -1°15'", "0°30'S 1°15'O", "W 1 15 S 0 30"]
)
def test_south_and_west_are_negative_even_under_one_degree(typed):
    assert read_position(typed) == (-0.5, -1.25)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "such as 43.6130"),
        ("12 rue Haute", "such as 43.6130"),
        ("43°36'46\"", "such as 43.6130"),
        ("43°36' N", "such as 43.6130"),
        ("1e1 3", "both angles or to neither"),
        ("43,6130", "one number or two"),
        ("43,6130,3,9309", "Too many commas"),
        ("43 36 3 55", "where the latitude ends"),
        ("43.6 3.9 57", "where the latitude ends"),
        ("43.6-3.9", "dash between digits"),
        ("43.6 W3.9", "both angles or to neither"),
        ("43.6N 3.9S", "the other E or W"),
        ("43.6N -3.9W", "not both"),
        ("43°60'N 3°55'E", "less than 60"),
        ("43.5°30'N 3°55'E", "last part"),
        ("139.69 35.68", "not 139.69. Are they swapped"),
        ("665199 4810446", "start with the zone"),
        ("43 6130000", "not Lambert-93"),
        ("31U 665199 4810446", "not in band U"),
        ("31T 4810446 665199", "6-digit easting"),
        ("61T 665199 4810446", "1 to 60"),
        ("31N 500000 9900000", "pole"),
        ("31O FJ 651 104", "without I and O"),
        ("FJ6519910446", "starts with its zone"),
        ("31TFJ651991044", "equal length"),
        ("31TJJ6519910446", "no square JJ"),
        ("31UFJ6519910446", "no square FJ"),
        ("KD03L4.5", "two even digits"),
        ("KD02L4.6", "1 to 5"),
        ("https://maps.app.goo.gl/AbCd", "short link"),
        ("https://osm.org/go/xVl5", "short link"),
        ("https://waze.com/ul/hspdz", "short link"),
        ("https://example.org/?q=43.6,3.9", "example.org cannot be read"),
        ("https://www.google.com/maps?q=43,6,3,9", "no readable coordinates"),
        ("geo:0,0?q=rue+Haute", "no readable coordinates"),
        ("geo:43,6,3,9", "no readable coordinates"),
        ("geo:43.6,3.9;crs=moon", "not in WGS 84"),
        pytest.param("4" * 2001, "at most 2000", id="long"),
    ],
)
def test_doubtful_text_is_refused_with_its_cause(typed, cause):
    with pytest.raises(Refusal, match=cause):
        understand(typed)


@pytest.mark.parametrize(
    ("typed", "side"),
    [
        *[("kd 02 l4.5", "1 km"), ("KD02L4", "2 km"), ("DFCI KD02", "20 km")],
        *[("31T FJ 651 104", "100 m"), ("31TFJ", "100 km")],
    ],
)
def test_a_coarse_code_comes_with_a_warning(typed, side):
    assert f"square {side} wide: too coarse" in understand(typed).caution


def test_a_ten_metre_square_is_fine_enough():
    assert understand("31T FJ 6519 1044").caution is None


PIECES = [*"0123456789 ,.;-+°'\"NSEWOT/()²٣\x00\ud800", "43", "31", "500000", "6547960", "9" * 400]
PIECES += ["FJ", "KD02", "L4", "lat", "lon", "geo:", "google.fr/maps/@", "?q=", "%", "sud"]


@settings(max_examples=400)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_text_gives_a_place_on_earth_or_a_refusal(typed):
    check_read_or_refused(typed)


@settings(max_examples=150)
@given(
    st.from_regex(r"[0-6]?[0-9][A-Z] [0-9]{6} [0-9]{1,8}", fullmatch=True)
    | st.from_regex(r"[0-6]?[0-9][A-Z]{3}([0-9]{2}){0,5}", fullmatch=True)
    | st.from_regex(r"[A-N]{2}[02468]{2}[A-L][0-9]\.[1-5]", fullmatch=True)
)
def test_any_grid_code_gives_a_place_on_earth_or_a_refusal(typed):
    check_read_or_refused(typed)


def check_read_or_refused(typed):
    try:
        position = read_position(typed)
    except Refusal:
        return
    assert abs(position.lat) <= 90
    assert abs(position.lon) <= 180
    assert notations(position)["dms"]
