import pytest

from fieldapp.exchange import exporting
from fieldapp.language import speaking
from fieldapp.operations import register, sectors
from support.features import load, square, stored
from support.scene import evening, sector, team, worksite
from support.tablet import paris

KEPT = {
    "sectors": ("letter", "part", "name", "chief", "outline"),
    "worksites": ("code", "name", "address", "limits", "position", "sites"),
    "teams": ("name", "leader", "team_class", "strength"),
    "victims": ("number", "names", "triage", "sex", "age", "sinus", "found_at", "handed_to"),
}


@pytest.fixture
def source(tmp_path):
    tablet, outline = evening(tmp_path / "source"), square(3)["geometry"]
    west = tablet.do(sectors.create, {"name": "Vieille ville", "chief": "Roux", "outline": outline})
    part, crew = sector(tablet, parent=west), team(tablet, "SDIS 26", strength=42, leader="Noël")
    school = worksite(
        tablet, part, name="=École", address="06 rue Haute", limits="Cour\net préau",
        position=[43.5123456, 3.25], outline=outline,
    )  # fmt: skip
    worksite(tablet, parent=school, name="Gymnase", position=[43.5, 3.2])
    worksite(tablet, west, numbered_by=crew, position=[43.6, 3.3])
    worksite(tablet, name="Ferme", position=[43.7, 3.4])
    lea = {"names": "Léa Faure", "sinus": "007", "sex": "F", "age": 0, "triage": "ua"}
    tablet.do(register.add, school, lea | {"found_at": paris("14:05"), "handed_to": "hospital"})
    tablet.do(register.add, school, {})
    return tablet


def facts(tablet, what):
    rows = ([each.get(key) for key in KEPT[what]] for each in stored(tablet, what[:-1]))
    return sorted(rows, key=repr)


@pytest.mark.parametrize(
    ("format", "language"),
    [("csv", "fr"), ("csv", "en"), ("xlsx", "fr"), ("geojson", "en"), ("kml", "fr"), ("gpx", "en")],
)
def test_an_export_comes_back_unchanged(source, tmp_path, format, language):
    other = evening(tmp_path / "other")
    for what in (each for each in KEPT if format in exporting.formats(each)):
        with speaking(language):
            content = source.ask(exporting.write, what, format, exporting.Request(names=True))
        load(other, content, what, f"{what}.{format}")
        assert facts(other, what) == facts(source, what)
        for tablet in (source, other):
            assert load(tablet, content, what, f"{what}.{format}").added == 0
    assert sum(bool(each.get("outline")) for each in stored(other)) == 1
