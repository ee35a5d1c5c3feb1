import json

import pytest

from fieldapp.exchange import exporting
from fieldapp.journal.transaction import Submission
from fieldapp.language import speaking
from fieldapp.operations import amendments, classification, register, sectors, victims, work
from fieldapp.refusal import Refusal
from support.features import feature, load, point, square, stored
from support.scene import counted, evening, location, sector, team, worksite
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


def exported(tablet, what, format, language="en"):
    with speaking(language):
        return tablet.ask(exporting.write, what, format, exporting.Request(names=True))


every_format = pytest.mark.parametrize(
    ("format", "language"),
    [("csv", "fr"), ("csv", "en"), ("xlsx", "fr"), ("geojson", "en"), ("kml", "fr"), ("gpx", "en")],
)


@every_format
def test_an_export_comes_back_unchanged(source, tmp_path, format, language):
    other = evening(tmp_path / "other")
    for what in (each for each in KEPT if format in exporting.formats(each)):
        content = exported(source, what, format, language)
        load(other, content, what, f"{what}.{format}")
        assert facts(other, what) == facts(source, what)
        for tablet in (source, other):
            assert load(tablet, content, what, f"{what}.{format}").added == 0
    assert sum(bool(each.get("outline")) for each in stored(other)) == 1


@pytest.fixture
def worked(tmp_path):
    """A-1: of 5 missing, 2 rescued, 1 dead and removed, 1 trapped. A-2: emptied. A-3: a contact."""
    tablet = evening(tmp_path / "worked")
    west, crew = sector(tablet), team(tablet, strength=12)
    one, two, three = (worksite(tablet, west, position=[43.6, 3 + n / 10]) for n in range(3))
    hazards = {"hazards": ["gas", "asbestos"], "hazard_details": "Cuve, cave"}
    answers = {"missing": 5, "confirmed_live": 3, "level_needed": "4"}
    tablet.do(classification.classify, one, answers | hazards, at="09:00")
    tablet.do(classification.classify, two, {"confirmed_live": 1, "level_needed": "3"}, at="09:00")
    tablet.do(classification.classify, three, {"voids": "big", "level_needed": "3"}, at="09:00")
    tablet.do(work.assign, two, crew, 3, at="09:10")
    tablet.do(victims.mark, location(tablet, two, "09:20", live=1), "extracted", at="09:30")
    tablet.do(work.complete, two, crew, "close", at="10:00")
    tablet.do(work.assign, one, crew, 4, at="10:10")
    cellar = location(tablet, one, "11:00", live=3, dead=1)
    tablet.do(victims.mark, cellar, "extracted", 2, at="12:00")
    tablet.do(victims.mark, cellar, "removed", at="13:00")
    location(tablet, three, "14:00", live=2)
    return tablet


def standing(tablet):
    keys = ("letter", "state", "level", "trapped", "missing_now", "missing_known")
    return {
        each["code"]: [each[key] for key in (*keys, "rescued", "dead")] for each in stored(tablet)
    }


WORKED = {
    "A-1": ["B", "active", 4, 1, 2, True, 2, 1],
    "A-2": ["A", "finished", 3, 0, 0, False, 1, 0],
    "A-3": ["C", "waiting", None, 2, 2, False, 0, 0],
}


@every_format
def test_counts_categories_hazards_and_progress_come_back(worked, tmp_path, format, language):
    other = evening(tmp_path / "other")
    load(other, exported(worked, "worksites", format, language), name=f"w.{format}")
    assert standing(other) == standing(worked) == WORKED
    first, second, _third = sorted(stored(other), key=lambda each: each["code"])
    assert classification.hazards(first) == ["Gas", "Asbestos", "Cuve, cave"]
    assert other.ask(work.box_mark, second).lines == ("SGP-1 ASR 3 21 Dec",)
    assert first["since"] == paris("08:00")
    assert counted(other, "victims.rescued.") == {"overall": 3, "period": 3}
    assert counted(other, "victims.dead.") == {"overall": 1, "period": 1}


def test_the_register_and_the_roster_join_the_imported_worksites(worked, tmp_path):
    other = evening(tmp_path / "other")
    for what in ("worksites", "teams", "victims"):
        outcome = load(other, exported(worked, what, "csv"), what, f"{what}.csv")
    assert [each["strength"] for each in stored(other, "team")] == [12]
    assert sorted(each["alive"] for each in stored(other, "victim")) == [False, True, True, True]
    assert not any("reports" in each for each in outcome.remarks)
    assert standing(other) == WORKED


def test_undoing_the_import_takes_its_counts_away(worked, tmp_path):
    other, submission = evening(tmp_path / "other"), Submission()
    load(other, exported(worked, "worksites", "geojson"), submission=submission)
    other.do(amendments.undo, submission.key)
    assert (stored(other), stored(other, "team"), counted(other, "victims.")) == ([], [], {})


def test_a_later_export_changes_no_count_and_says_where_it_differs(worked, tmp_path):
    other = evening(tmp_path / "other")
    load(other, exported(worked, "worksites", "geojson"))
    location(worked, stored(worked)[2]["id"], live=1)
    outcome = load(other, exported(worked, "worksites", "geojson"))
    assert standing(other) == WORKED
    assert outcome.remarks == ["Already there with other counts, which were not changed: no. 3."]


def test_a_letter_does_not_cross_editions_but_the_people_do(worked, tmp_path):
    other = evening(tmp_path / "other", edition="2020")
    outcome = load(other, exported(worked, "worksites", "geojson"))
    # In 2020 the missing leave out the one who is known to be alive.
    assert standing(other)["A-1"] == [None, "active", 4, 1, 1, True, 2, 1]
    assert any("Classify these worksites again: no. 1, 2, 3." in it for it in outcome.remarks)


def test_cells_edited_since_the_export_win_over_its_details(worked, tmp_path):
    other = evening(tmp_path / "other")
    features = json.loads(exported(worked, "worksites", "geojson"))["features"]
    features[0]["properties"] |= {"category": "A", "missing": 4, "reimport": '{"work":[["SG'}
    features[1]["properties"] |= {"trapped": 1}
    remarks = " ".join(load(other, features).remarks)
    assert standing(other)["A-1"] == ["A", "waiting", None, 1, 4, True, 2, 1]
    assert standing(other)["A-2"][1:4] == ["waiting", 4, 1]
    assert "past work is not kept: no. 1." in remarks
    assert "someone is still trapped: no. 2." in remarks


def test_another_table_gives_counts_and_hazards_but_closes_nothing(tmp_path):
    tablet = evening(tmp_path)
    table = "Nom;Disparus;Dangers;État;Catégorie\nÉcole;3;gaz, chien;Terminé;D\nFerme;;RAS;;\n"
    outcome = load(tablet, table, name="liste.csv")
    assert standing(tablet) == {
        "1": [None, "waiting", None, 0, 3, True, 0, 0],
        "2": [None, "waiting", None, 0, 0, False, 0, 0],
    }
    assert list(map(classification.hazards, stored(tablet))) == [["Gas", "chien"], []]
    assert "Properties not kept: État, Catégorie." in outcome.remarks
    with pytest.raises(Refusal, match=r"Line 2: Missing must be a whole number.*“oui”"):
        load(tablet, "Nom;Disparus\nHalle;oui\n", name="liste.csv")


@pytest.mark.parametrize(
    ("format", "language"), [("geojson", "en"), ("kml", "en"), ("csv", "fr"), ("xlsx", "en")]
)
def test_layers_come_back_under_their_names(tmp_path, format, language):
    source, other = evening(tmp_path / "source"), evening(tmp_path / "other")
    street = {"type": "LineString", "coordinates": [[3.1, 43.2], [3.2, 43.3]]}
    given = {
        "bâti": [square(3, name="=Halle", grade="Détruit", layer="-1"), point(Latitude="nord")],
        "voies": [feature(street, name="Rue Haute", cp="06000")],
    }
    for name, features in given.items():
        load(source, features, "layer", f"{name}.geojson")
    content = exported(source, "layers", format, language)
    assert load(other, content, "layer", f"export.{format}").added == 3
    assert {
        each["name"]: json.loads(other.ask(lambda state, it=each: state.blob(it["content"])))
        for each in stored(other, "layer")
    } == {name: {"type": "FeatureCollection", "features": each} for name, each in given.items()}
    for tablet in (source, other):
        assert load(tablet, content, "layer", f"export.{format}").added == 0
