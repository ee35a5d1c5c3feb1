import gzip
import os
import stat
import time
from urllib.parse import urlencode

import pytest

from fieldapp.exchange import importing, uploads
from fieldapp.journal.transaction import Submission
from fieldapp.operations import layers, worksites
from fieldapp.web import jobs
from support.features import point, square, stored, text_of

SURVEY = text_of(
    point(3.1, grade="down", owner="Aubry"),
    point(3.2, grade="up", owner="Brun"),
    point(4.3, grade="down", owner="Caron"),
)


def upload(visitor, content=SURVEY, name="survey.geojson"):
    return visitor.go("files/import").submit("Read the file", file=(name, content.encode()))


def choose(visitor, **answers):
    """What the page does when a choice changes."""
    sent = visitor.form("Import", "#review").fill(answers).fields
    fields = [(name, value) for name, value in sent.items(multi=True) if value]
    return visitor.open(visitor.path, query_string=urlencode(fields))


def finish(visitor, form=None):
    visitor.send(form or visitor.form("Import", "#review"))
    while visitor.page.select("#job-progress"):
        time.sleep(0.01)
        visitor.reload()
    return visitor


def waiting(tablet):
    return list((tablet.folder.path / "waiting").glob("*"))


def test_the_chosen_rows_become_worksites_once_and_can_be_undone(visitor, tablet):
    assert upload(visitor).texts("label:has([name=where])") == ["down 2", "up 1"]
    assert os.name == "nt" or stat.S_IMODE(waiting(tablet)[0].stat().st_mode) == 0o600
    choose(visitor, kind="worksites", where="grade=down")
    choose(visitor, sector="A", **{"column.name": "owner"})
    assert visitor.text(".verdict") == "To add: 2 of 3."
    assert stored(tablet) == []
    form = visitor.form("Import", "#review")
    assert finish(finish(visitor, form), form).title == "File imported"
    assert [(w["code"], w["name"]) for w in stored(tablet)] == [("A-1", "Aubry"), ("A-2", "Caron")]
    assert waiting(tablet) == []
    assert "This import was undone" in visitor.submit("Undo", "main").text()
    assert stored(tablet) == stored(tablet, "sector") == []


def test_rows_are_kept_to_a_sector(visitor, tablet):
    finish(upload(visitor, text_of(square(3, name="Centre")), "quartiers.geojson"))
    finish(choose(upload(visitor), kind="worksites", within="A"))
    assert [each["position"][1] for each in stored(tablet)] == [3.1, 3.2]


def test_a_refusal_keeps_the_file_and_the_choices(visitor, tablet):
    choose(upload(visitor), kind="sectors", where="grade=down")
    assert "having no polygon" in visitor.text("#review [role=alert]")
    finish(visitor).follow("Back to the choices")
    assert [each["value"] for each in visitor.page.select("#review [checked]")] == [
        "sectors",
        "grade=down",
    ]
    finish(choose(visitor, kind="worksites"))
    assert len(stored(tablet)) == 2


def test_a_table_is_guessed_to_be_what_its_columns_say(visitor):
    upload(visitor, "Unité;Chef;Effectif\nSGP-1;Aubry;12\n", "liste.csv")
    assert visitor.page.select_one("[name=kind][checked]")["value"] == "teams"
    assert visitor.texts(".import-table td") == ["SGP-1", "Aubry", "12"]


def test_a_compressed_address_base_is_kept_to_a_town_that_is_typed(visitor):
    rows = "".join(f"1;;Rue Haute;Ville {n};3.{n};43.6\n" for n in range(10, 50))
    packed = gzip.compress(f"numero;rep;nom_voie;nom_commune;lon;lat\n{rows}".encode())
    visitor.go("files/import").submit("Read the file", file=("adresses-34.csv.gz", packed))
    choose(visitor, **{"filter.header": "nom_commune"})
    choose(visitor, **{"filter.value": "ville 12"})
    assert visitor.texts("label:has([name=where][checked])") == ["ville 12"]
    assert visitor.text(".verdict") == "To add: 1."
    assert "1 address added. Left out by the filter: 39." in finish(visitor).text()


@pytest.mark.parametrize("kind", ["layer", "sectors", "worksites"])
def test_a_cancelled_import_adds_nothing(tablet, kind):
    job, content = jobs.Job("key", "import", None, cancelling=True), text_of(square()).encode()
    with pytest.raises(jobs.Cancelled):
        options = importing.Options(kind)
        importing.import_file(tablet.store, Submission(), content, "a", options, job.progress)
    assert tablet.ask(lambda state: state.version) == 1


def test_a_message_names_the_field_of_the_page_and_no_option(visitor):
    upload(visitor, text_of(point(575000, 4829000)))
    assert "coordinate system (under “Projection”), such as" in visitor.text("#review [role=alert]")
    upload(visitor, "Groupe;Chef;Effectif\nSGP-1;Aubry;12\n", "liste.csv")
    assert "Match one (under “Columns”) among" in visitor.text("#review [role=alert]")


def test_a_file_that_is_abandoned_or_forgotten_is_removed(visitor, tablet):
    address = upload(visitor, "{oops").address
    assert visitor.text("#review [role=alert]")
    visitor.submit("Abandon").open(address, 404)
    upload(visitor)
    os.utime(waiting(tablet)[0], (0, 0))
    visitor.go("files/import")
    assert waiting(tablet) == []
    uploads.keep(tablet.folder, "0" * 32, "of a deleted incident", b"x")
    uploads.sweep(tablet.folder)
    assert waiting(tablet) == []


def test_a_file_is_needed_and_may_be_larger_than_a_form(visitor):
    assert visitor.go("files/import").refused("Read the file") == {"": "Choose a file."}
    assert finish(upload(visitor, SURVEY + " " * 3_000_000)).title == "File imported"


def test_a_footprint_becomes_one_worksite_that_outlives_its_layer(visitor, tablet):
    finish(upload(visitor, text_of(square(3, name="Centre")), "quartiers.geojson"))
    ring = [[3.2, 43.2], [3.3, 43.2], [3.3, 43.3], [3.2, 43.3], [3.2, 43.2]]
    school = square(name="<b>École</b>", adresse="2 rue Haute")
    school["geometry"]["coordinates"] = [ring]
    finish(upload(visitor, text_of(square(7), school)))
    card = f"map/layers/{stored(tablet, 'layer')[0]['id']}/1"
    assert set(visitor.go(card).texts("dd")) == {"<b>École</b>", "2 rue Haute"}
    forms = [visitor.go(card).form("Make it a worksite", ".buttons") for _each in range(2)]
    assert [visitor.send(form).title for form in forms] == ["A-1", "A-1"]
    [made] = stored(tablet)
    assert (made["name"], made["address"]) == ("<b>École</b>", "2 rue Haute")
    assert made["outline"] == school["geometry"]
    assert visitor.go(card).texts(".buttons .button") == ["Open A-1"]
    visitor.go(card + "0", 404)
    choose(upload(visitor, text_of(square(7), school)), kind="worksites")
    assert visitor.text(".verdict") == "To add: 1 of 2. Already in the incident: 1."
    visitor.go("files/import").submit("Remove", "#layers")
    assert (stored(tablet, "layer"), len(stored(tablet))) == ([], 1)


def test_a_footprint_leads_to_the_worksite_that_stands_within_it(visitor, tablet):
    layer = tablet.do(layers.add, "Plan", [square(3), square(5), point(8, 43)], None)
    tablet.do(worksites.create, {"position": [43.5, 3.5]})
    offers = [visitor.go(f"map/layers/{layer}/{n}").text(".buttons") for n in range(3)]
    assert offers == [f"Open {stored(tablet)[0]['code']}", *["Make it a worksite"] * 2]
    visitor.submit("Make it a worksite", ".buttons")
    assert [43, 8] in [each["position"] for each in stored(tablet)]
