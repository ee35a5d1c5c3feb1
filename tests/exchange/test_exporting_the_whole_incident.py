import io
import json
import re
from datetime import datetime
from zipfile import ZipFile

import pytest
from jsonschema import Draft7Validator, FormatChecker
from pypdf import PdfReader

from fieldapp.doctrine.photos import Photo
from fieldapp.exchange import exporting
from fieldapp.exchange.whole import papers
from fieldapp.exchange.whole.nameless import Nameless
from fieldapp.operations import (
    classification,
    documents,
    handover,
    issuing,
    log,
    photos,
    register,
    reports,
    sketches,
    teams,
    victims,
    work,
    worksites,
)
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.subjects import Subject
from support.command import Command
from support.pictures import picture
from support.tablet import paris

HOSTILE = "</script><img src=x> {{6*7}} {#3 ../../CON \x00\u202e"


def exported(tablet, format, names=False):
    request = exporting.Request(names, tablet.clock(), tablet.folder)
    return tablet.ask(exporting.write, "all", format, request)


def site(tablet, **values):
    return tablet.do(worksites.create, values)


@pytest.fixture
def emsi(shared):
    schema = json.loads((shared / "samples/emsi/EMSI.schema.json").read_text("utf-8"))
    formats = FormatChecker()
    # Without a further library, jsonschema passes any date-time.
    formats.checks("date-time", ValueError)(lambda it: bool(datetime.fromisoformat(it).tzinfo))

    def checked(content):
        Draft7Validator(schema, format_checker=formats).validate(json.loads(content))
        return json.loads(content)

    return checked


@pytest.fixture
def school(tablet):
    """Three alive, of whom one is out; one dead; a team at work."""
    school = site(tablet, name="École", position=[43.6, 3.9])
    tablet.do(classification.classify, school, {"missing": 5, "confirmed_live": 3})
    tablet.do(work.assign, school, tablet.do(teams.create, {"name": "SDE 1"}), 3)
    spot = tablet.do(victims.add_location, school, {"live": 3, "dead": 1})
    tablet.do(victims.mark, spot, "extracted")
    tablet.clock.set("09:00")
    return school


def test_emsi_is_valid_for_an_empty_incident_and_for_hostile_text(tablet, emsi):
    assert emsi(exported(tablet, "emsi"))["MISSION"] == []
    site(tablet, name=HOSTILE * 500, address=HOSTILE)
    message = emsi(exported(tablet, "emsi"))
    assert message["CONTEXT"]["CREATION"] == "2026-12-21T08:00:00+01:00"
    assert message["MISSION"][0]["POSITION"]["ADDRESS"] == [HOSTILE]


def test_emsi_gives_the_toll_and_never_a_floor_as_a_count(tablet, school, emsi):
    message = emsi(exported(tablet, "emsi"))
    [toll], [mission], [unit] = (
        message["EVENT"]["CASUALTIES"],
        message["MISSION"],
        message["RESOURCE"],
    )
    assert (toll["TRIAGEBLACK"], toll["MISSING"]) == (1, 3)
    assert "Rescued: 1 · Dead: 1" in message["EVENT"]["FREETEXT"]
    assert (mission["STATUS"], mission["RESOURCE_ID"]) == ("IPR", [unit["ID"]])
    assert mission["POSITION"]["COORD"] == [{"LAT": 43.6, "LONG": 3.9}]
    tablet.do(victims.add_location, site(tablet), {})
    event = emsi(exported(tablet, "emsi"))["EVENT"]
    assert "MISSING" not in event["CASUALTIES"][0]
    assert "at least 3" in event["FREETEXT"]


def test_emsi_is_valid_for_the_demo(tablet, emsi):
    Command(tablet.folder.path)("demo")
    tablet.store = tablet.folder.open(tablet.folder.current)
    assert emsi(exported(tablet, "emsi"))["CONTEXT"]["MODE"] == "EXERCS"


def members(tablet, names=False):
    archive = ZipFile(io.BytesIO(exported(tablet, "zip", names)))
    assert len(set(archive.namelist())) == len(archive.namelist())
    return {path: archive.read(path) for path in archive.namelist()}


def words(path, content):
    if path.endswith(".pdf"):
        reader = PdfReader(io.BytesIO(content))
        return f"{reader.metadata} {reader.outline} {[it.extract_text() for it in reader.pages]}"
    if path.endswith(".xlsx"):
        inner = ZipFile(io.BytesIO(content))
        content = b"".join(map(inner.read, inner.namelist()))
    return content.decode("utf-8", "replace")


def naming(found):
    name = re.compile("kervadec|FR778899|maelys|maëlys", re.I)
    return {path for path, content in found.items() if name.search(path + words(path, content))}


def test_a_name_is_in_no_member_unless_asked_for(tablet, school):
    [victim] = tablet.ask(lambda state: state.find("victim"))
    tablet.do(register.change, victim["id"], {"names": "KERVADECK Maëlys"})
    tablet.do(log.add_note, "kervadeck", school)
    tablet.do(register.change, victim["id"], {"names": "KERVADEC Maëlys", "sinus": "FR778899"})
    tablet.do(worksites.change, school, {"name": "Maison Kervadec"})
    tablet.do(photos.add, school, [Photo(picture())], "Sac de Maelys")
    tablet.do(sketches.create, school, "Accès à Maëlys")
    tablet.do(handover.give, {"outgoing": "Roux", "incoming": "Gal", "notes": "Kervadec FR778899"})
    period = {"start": paris("08:00"), "end": paris("09:00"), "activities": "Kervadec sortie"}
    tablet.do(reports.issue, SectorReport("all"), period)
    about = Subject("victim", victim["id"])
    form = tablet.ask(documents.new, "sd-extrication", about, tablet.clock())
    draft = tablet.do(issuing.save, form, {"identity_asked": True})
    tablet.do(issuing.issue, tablet.ask(documents.saved, draft, tablet.clock()))

    without, named = members(tablet), members(tablet, names=True)
    assert naming(without) == set()
    assert len(without) == len(named)
    assert {path.split("/")[0] for path in naming(named)} == {
        *("index.html", "incident", "tables", "reports", "issued-documents", "handovers"),
        *("worksites", "sketches", "photos"),
    }


def test_a_name_that_is_one_of_the_programs_words_breaks_nothing(tablet, school):
    for name in ("PARIS Mark", "Live Active", "Petit"):
        tablet.do(register.add, school, {"names": name})

    def read(state):
        hidden = Nameless(state)
        assert log.lines(hidden) == log.lines(state)
        assert hidden.get("worksite", school) == state.get("worksite", school)
        return hidden.incident["timezone"], {it.get("names") for it in hidden.find("victim")}

    assert tablet.ask(read) == ("Europe/Paris", {None, "[name withheld]"})


def test_the_index_links_every_member_and_says_what_is_not_there(tablet, school, monkeypatch):
    monkeypatch.setattr(papers, "MOST_MAPS", 0)
    site(tablet, name="Nothing recorded")
    shots = [picture("red"), picture("blue")]
    tablet.do(photos.add, school, list(map(Photo, shots)), HOSTILE * 9)
    tablet.do(lambda tx: tx.create("photo", {"worksite": school, "content": "0" * 64}))

    found = members(tablet)
    index = found.pop("index.html").decode()
    assert sorted(re.findall('<a href="(.*?)"', index)) == sorted(found)
    assert all(re.fullmatch(r"[a-z-]+/[a-z0-9_-]{1,75}\.[a-z]+", path) for path in found)
    assert sorted(found[it] for it in found if it.startswith("photos/")) == sorted(shots)
    [file] = [path for path in found if path.startswith("worksites/")]
    assert "Location map" not in words(file, found[file])
    assert index.count('class="lacking"') == index.count("has not arrived yet") == 1
    assert "only in the tables: 1" in index
    assert "no location map" in index
    assert "<img" not in index


def test_a_long_log_is_printed_in_parts_with_every_line_once(tablet, monkeypatch):
    monkeypatch.setattr(papers, "LOG_LINES", 3)
    for number in range(7):
        tablet.do(log.add_note, f"note{number}")
    found = members(tablet)
    parts = [re.findall(r"note(\d)", words(it, found[it])) for it in found if "log-part" in it]
    assert parts == [["0", "1"], ["2", "3", "4"], ["5", "6"]]  # after the incident's own line


def test_the_command_tells_its_progress_and_logs_names(tablet, tmp_path):
    fieldapp = Command(tablet.folder.path)
    assert "cannot be written" in fieldapp.refused("export", "all", "-o", tmp_path / "no/a.zip")
    result = fieldapp("export", "all", "--names")
    assert ZipFile(io.BytesIO(result.stdout_bytes)).testzip() is None
    # Two maps, the report, the register, the log and nine tables.
    assert result.stderr == "Files made: 0 of 14.\nFiles made: 14 of 14.\n"
    assert "Exported with victims’ names: all.zip." in str(tablet.ask(log.lines))


def test_an_empty_incident_still_makes_a_zip(tablet):
    assert "There is no map to print yet" in members(tablet)["index.html"].decode()
