import json

import pytest

from fieldapp.operations import places
from support import scene

TRIANGLE = [[3.9, 43.6], [3.901, 43.6], [3.901, 43.6009], [3.9, 43.6]]


def shape(kind, coordinates):
    return json.dumps({"type": kind, "coordinates": coordinates})


def test_limits_give_a_worksite_its_area_and_a_position(tablet, visitor):
    site = scene.worksite(tablet)
    visitor.go(f"map/worksites/{site}/limits").submit(geometry=shape("Polygon", [TRIANGLE]))
    # Half of 80.75 m by 100.0 m.
    assert "4037 m²" in visitor.go(f"worksites/{site}").text("main")
    assert scene.read(tablet, site, "position") == pytest.approx([43.60045, 3.90075])


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        (shape("LineString", TRIANGLE[:2]), "at least three corners"),
        (shape("Polygon", [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]), "crosses itself"),
        (shape("Polygon", [[[n / 1000, n % 2] for n in range(400)]]), "300 points at most"),
        ('{"type": "Point", "coordinates": [NaN, 1]}', "do not fit"),
        ("[" * 5000, "damaged"),
        ("", "Tap the map"),
    ],
    ids=["line", "bow tie", "too many points", "not a number", "nested", "nothing"],
)
def test_an_unsound_zone_is_refused_with_its_cause(tablet, visitor, geometry, cause):
    visitor.go("map/places/new/exclusion").refused(geometry=geometry, name="Gaz")
    assert cause in visitor.text("main")
    assert (visitor.value("name"), tablet.ask(places.every)) == ("Gaz", [])


def test_renaming_a_route_leaves_its_line_and_removing_it_can_be_undone(tablet, visitor):
    visitor.go("map/places/new/route").submit(geometry=shape("LineString", TRIANGLE[:3]))
    [route] = tablet.ask(places.every)
    visitor.go(f"map/places/{route['id']}").submit(name="Pénétrante sud")
    visitor.go(f"map/cards/place/{route['id']}")
    assert visitor.text(".heading") == "Access route · Pénétrante sud 181 m"
    visitor.submit("Take off the map", ".buttons")
    assert tablet.ask(places.every) == []
    visitor.submit("Undo")
    assert [each["geometry"] for each in tablet.ask(places.every)] == [route["geometry"]]
