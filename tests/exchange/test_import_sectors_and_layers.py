import json

import pytest

from fieldapp.operations import layers, sectors
from fieldapp.refusal import Refusal
from support.features import feature, load, point, square, stored, text_of


def titles(tablet):
    return [sectors.title(each) for each in tablet.ask(sectors.every)]


def test_polygons_keep_their_letter_or_take_a_free_one(tablet):
    features = [square(1, nom="Eu"), square(2, secteur="a", nom="Gare"), point()]
    outcome = load(tablet, features, "sectors")
    assert titles(tablet) == ["A · Gare", "B · Eu"]
    assert outcome.remarks == ["Left out, having no polygon: no. 3."]
    assert load(tablet, features, "sectors").added == 0


def test_polygons_can_divide_a_sector(tablet):
    load(tablet, [square(1, name="Ouest"), square(2, name="Est")], "sectors", sector="C")
    assert titles(tablet) == ["C", "C.1 · Ouest", "C.2 · Est"]


def test_a_sector_gains_an_outline_but_never_loses_one(tablet):
    tablet.do(sectors.create, {"name": "Centre"})
    load(tablet, [square(1, name="Secteur A")], "sectors")
    with pytest.raises(Refusal, match="Sector A already has another outline"):
        load(tablet, [square(5, letter="B"), square(2, letter="A")], "sectors")
    [sector] = stored(tablet, "sector")
    assert (sector["name"], sector["outline"]) == ("Centre", square(1)["geometry"])


def test_a_file_with_nothing_usable_is_refused(tablet):
    with pytest.raises(Refusal, match="having no polygon"):
        load(tablet, [point()], "sectors")


def test_a_layer_keeps_its_properties_and_credit_and_is_not_drawn_twice(tablet):
    features = [square(1, code="06001", tags={"a": [1]}), point(code="06002"), feature(None)]
    first = load(tablet, text_of(*features, attribution="IGN"), "layer", where="code=06001")
    second = load(tablet, features, "layer", name="more.geojson")
    assert (first[2:], second[2:]) == ((1, 0), (1, 1))
    assert second.remarks == ["Left out, having no geometry: no. 3."]
    layer, _more = stored(tablet, "layer")
    assert (layer["name"], layer["attribution"]) == ("survey", "IGN")
    assert json.loads(tablet.ask(layers.geojson, layer))["features"] == features[:1]


def test_the_districts_of_montpellier_become_seven_sectors(tablet, shared):
    load(tablet, (shared / "samples/geojson/montpellier-quartiers.geojson").read_bytes(), "sectors")
    found = tablet.ask(sectors.every)
    assert (len(found), found[0]["name"]) == (7, "HOPITAUX-FACULTES")
    assert sum(len(ring) for each in found for ring in each["outline"]["coordinates"]) == 3950


def test_the_communes_of_the_alpes_maritimes_become_a_layer(tablet, shared):
    load(tablet, (shared / "samples/geojson/communes-06.geojson").read_bytes(), "layer")
    features = json.loads(tablet.ask(layers.geojson, stored(tablet, "layer")[0]))["features"]
    assert (len(features), features[0]["properties"]) == (163, {"code": "06001", "nom": "Aiglun"})


def test_the_same_districts_from_another_file_are_not_new_sectors(tablet):
    load(tablet, [square(3, nom="Écusson")], "sectors")
    outcome = load(tablet, [square(3.001, nom="ECUSSON"), square(5, nom="Port")], "sectors")
    assert [each["name"] for each in stored(tablet, "sector")] == ["Écusson", "Port"]
    assert outcome.remarks == ["Already there with other details, which were not changed: no. 1."]
