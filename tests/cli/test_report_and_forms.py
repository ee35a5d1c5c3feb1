import os
import subprocess
from collections import Counter

import pytest
from pypdf import PdfReader

from fieldapp.operations import sectors, victims, worksites


@pytest.fixture
def rescue(tablet):
    worksite = tablet.do(worksites.create, {"sector": tablet.do(sectors.create, {})})
    location = tablet.do(victims.add_location, worksite, {"live": 2})
    for time in ("09:00", "10:00"):
        tablet.clock.set(time)
        tablet.do(victims.mark, location, "extracted")


def test_a_report_counts_its_period_and_names_its_sources(fieldapp, rescue):
    report = fieldapp.json("report", "a", "--from", "2026-12-21 10:00", "--to", "2026-12-21T10:00Z")
    assert report["start"] == "2026-12-21T10:00:00+01:00"
    assert report["end"] == "2026-12-21T11:00:00+01:00"
    assert report["victims"]["rescued"] == {"period": 1, "overall": 2}
    assert report["sources"]["victims.rescued.period"] == [{"name": "A-1", "amount": 1}]


def test_the_period_starts_with_the_incident(fieldapp, rescue):
    report = fieldapp.json("report", "all", "--to", "2026-12-21 10:00")
    assert (report["scope"], report["start"]) == ("incident", "2026-12-21T08:00:00+01:00")
    assert report["victims"]["rescued"] == {"period": 1, "overall": 1}


def test_an_output_named_pdf_gets_a_pdf(fieldapp, rescue, tmp_path):
    assert fieldapp("report", "A", "--output", tmp_path / "a.pdf").stdout == ""
    assert "Essai" in PdfReader(tmp_path / "a.pdf").pages[0].extract_text()


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_in_a_terminal_a_pdf_goes_to_a_new_file(fieldapp, rescue, tmp_path):
    earlier = tmp_path / "essai-a-2026-12-21-1100.pdf"
    earlier.write_text("kept")
    screen, terminal = os.openpty()
    argv = fieldapp.argv("report", "A", "--format", "pdf", "--to", "2026-12-21 11:00")
    subprocess.run(argv, stdout=terminal, cwd=tmp_path, check=True)
    os.close(terminal)
    os.close(screen)
    assert earlier.read_text() == "kept"
    assert (tmp_path / "essai-a-2026-12-21-1100-2.pdf").read_bytes().startswith(b"%PDF")


def test_every_listed_form_prints_blank(fieldapp, tmp_path):
    listed = fieldapp.json("forms", "--json")
    assert {"id": "sd-classification", "title": "Worksite triage form", "set": "sd"} in listed
    assert [line.split()[0] for line in fieldapp("forms").stdout.splitlines()] == [
        each["id"] for each in listed
    ]
    for each in listed:
        fieldapp("forms", "--blank", each["id"], "--output", tmp_path / "blank.pdf")
        text = " ".join(PdfReader(tmp_path / "blank.pdf").pages[0].extract_text().split())
        assert each["title"].lower() in text.lower()


def test_a_blank_form_follows_the_incidents_edition(fieldapp, tmp_path):
    fieldapp("new", "Essai", "--edition", "2020")
    fieldapp("forms", "--blank", "sd-classification", "--output", tmp_path / "blank.pdf")
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "blank.pdf").pages)
    assert "Under 12 h" in text
    assert "Big voids" not in text


def test_the_five_sources_give_49_documents(fieldapp):
    sets = Counter(each["set"] for each in fieldapp.json("forms", "--json"))
    assert sets == {"sd": 15, "msg": 10, "sgc": 23, "be": 1}
