import pytest

from fieldapp.operations import sectors, worksites


def square(west, south, side):
    east, north = west + side, south + side
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {"type": "Polygon", "coordinates": [ring]}


def notices(visitor, text, **query):
    visitor.go("positions/reading", query_string={"text": text, **query})
    return visitor.texts(".notice, .unread")


@pytest.fixture
def school(tablet):
    return tablet.do(worksites.create, {"position": [43.6, 3.9], "name": "<b>École</b>"})


def test_a_worksite_is_saved_from_any_notation_and_shown_in_the_others(visitor):
    visitor.go("worksites/new").submit("Create", position="887643.67, 6547960.53")
    assert visitor.text(".notations summary") == "46.005447, 5.425179"
    visitor.open(visitor.page.select_one(".notations")["hx-get"])
    shown = dict(zip(visitor.texts("dt"), visitor.texts("dd"), strict=True))
    assert shown["Degrees and minutes"] == "46°00.327′N 5°25.511′E"
    assert list(shown)[2:] == ["UTM", "MGRS", "Lambert-93", "DFCI"]


def test_a_refused_position_stays_as_typed(visitor):
    errors = visitor.go("worksites/new").refused("Create", position="43 36 3 55")
    assert "where the latitude ends" in errors["position"]
    assert visitor.value("position") == "43 36 3 55"


def test_a_far_point_is_questioned_and_a_slip_is_offered_its_remedy(visitor, school):
    assert notices(visitor, "43.9 3.9") == []
    assert notices(visitor, "44.6 3.9") == ["This point is 111 km from the incident."]
    for typed, doubt in [("3.9 43.6", "look swapped"), ("43.6N 3.9O", "letter looks wrong")]:
        assert doubt in notices(visitor, typed)[0]
        assert visitor.page.button["data-meant"] == "43.600000, 3.900000"


def test_a_worksite_does_not_vouch_for_its_own_position(tablet, visitor, school):
    astray = tablet.do(worksites.create, {"position": [3.9, 43.6]})
    assert "look swapped" in notices(visitor, "3.9 43.6", worksite=astray)[0]


def test_before_anything_is_placed_only_plain_slips_are_questioned(visitor):
    assert notices(visitor, "36.2 36.16") == []
    assert "look swapped" in notices(visitor, "3.9 43.6")[0]
    assert "Are they swapped?" in notices(visitor, "139.69 35.68")[0]
    assert visitor.page.button["data-meant"] == "35.680000, 139.690000"


def test_a_new_worksite_is_warned_of_another_within_25_metres(tablet, visitor, school):
    # 0.0001° is 11.1 m northwards and, here, 8.07 m eastwards.
    assert notices(visitor, "43.6 3.9003", new=1) == [
        "1 is 24 m away. Is it the same worksite? <b>École</b> Open 1"
    ]
    assert notices(visitor, "43.60023 3.9", new=1) == []
    assert notices(visitor, "43.6 3.9003") == []
    tablet.do(worksites.create, {"position": [43.6, 3.9]}, school)
    assert notices(visitor, "43.6 3.9", new=1, worksite=school) == []


def test_a_new_worksite_is_offered_the_smallest_sector_around_it(tablet, visitor):
    north = tablet.do(sectors.create, {"name": "Nord", "outline": square(3.8, 43.5, 0.2)})
    tablet.do(sectors.create, {"outline": square(3.8, 43.5, 0.05)}, north)
    assert notices(visitor, "43.6 3.9", new=1) == [
        "This point is in sector A · Nord. Choose sector A"
    ]
    assert "sector A.1" in notices(visitor, "43.51 3.81", new=1)[0]
    assert notices(visitor, "43.71 3.9", new=1) == []
    assert "from the incident" in notices(visitor, "45 3.9", new=1)[0]


def test_a_position_is_read_outside_any_incident(visitor):
    visitor.open("/positions/reading?text=31TFJ6519910446")
    assert visitor.text(".understood").startswith("MGRS 43.4287")
