import io

import pytest
from flask import g, render_template_string
from PIL import Image
from pypdf import PdfReader

from fieldapp.doctrine.photos import Photo
from fieldapp.forms.catalogue import definition
from fieldapp.operations import (
    classification,
    clearances,
    log,
    photos,
    register,
    reports,
    sketches,
    victims,
    work,
)
from fieldapp.operations.worksite_report import WorksiteReport
from support.scene import location, period, sector, team, worksite

HOSTILE = "<b>{{6*7}}</b> &amp; (%s) \\"


def jpeg(colour):
    output = io.BytesIO()
    Image.new("RGB", (80, 60), colour).save(output, "JPEG")
    return output.getvalue()


def read(visitor):
    assert visitor.response.mimetype == "application/pdf"
    return PdfReader(io.BytesIO(visitor.response.data), strict=True).pages


def texts(visitor):
    return [" ".join(each.extract_text().split()) for each in read(visitor)]


def file_of(visitor, site):
    return texts(visitor.go(f"worksites/{site}").follow("Worksite file"))


def lose_blobs(tablet):
    tablet.do(lambda tx: tx.db.conn.execute("DELETE FROM blobs") and None)


@pytest.fixture
def a1(tablet, visitor):
    return worksite(tablet, sector(tablet))


def test_the_file_holds_every_part_as_typed_and_no_victims_name(tablet, visitor):
    site = worksite(tablet, sector(tablet), name=f"School {HOSTILE}", position=[43.613, 3.9309])
    facts = {"confirmed_live": 3, "missing": 5, "hazards": ["gas"], "hazard_details": HOSTILE}
    tablet.do(classification.classify, site, facts, at="09:00")
    tablet.do(work.assign, site, team(tablet, "<i>SGP"), 3, at="09:10")
    cellar = location(tablet, site, at="09:20", live=3, place=f"Cellar {HOSTILE}")
    [victim] = tablet.do(victims.mark, cellar, "extracted", at="10:00")
    private = {"names": "Hélène Martin", "sinus": "S-4471", "receiver": "Paul Martin"}
    tablet.do(register.change, victim, private | {"triage": "ua", "sex": "F", "age": 40})
    tablet.do(clearances.add, site, {"letter": "C", "place": f"Attic {HOSTILE}"})
    tablet.do(sketches.create, site, f"Floor {HOSTILE}")
    tablet.do(photos.add, site, [Photo(jpeg("red"))], f"Front {HOSTILE}")
    tablet.do(log.add_note, f"Note {HOSTILE}", site)
    tablet.do(reports.issue, WorksiteReport(site), period("08:00", "11:00")._asdict())

    cover, *rest = file_of(visitor, site)
    assert f"A-1 · Hazards: Gas, {HOSTILE}" in cover
    assert "Alive, still trapped 2 Missing, with the live 4 Rescued 1 Dead 0" in cover
    assert "43.613000, 3.930900" in cover
    assert "<i>SGP · ASR 3 · At work since" in cover
    assert "leaves out the victims’ names" in cover
    whole = " ".join([cover, *rest])
    for lead in ("School", "Cellar", "Attic", "Floor", "Front", "Note"):
        assert f"{lead} {HOSTILE}" in whole
    for words in ("Location map", "2 alive, 0 dead", "1 UA F 40", "F.14", "A-1, no. 1, issued"):
        assert words in " ".join(rest)
    assert not any(words in whole for words in ("Martin", "S-4471"))
    assert f"Page {len(rest) + 1}/{len(rest) + 1}" in rest[-1]


def test_empty_parts_say_so_and_an_unknown_count_is_not_zero(visitor, a1):
    cover, history = file_of(visitor, a1)
    assert "Alive, still trapped unknown Missing, with the live unknown" in cover
    assert "No hazard has been recorded." in cover
    assert (
        "Location map No position has been recorded. Victim marks No V has been marked. "
        "Clearance marks No C or D has been marked. Victim register Nobody is in the register. "
        "Classification This worksite has not been classified. Sketches No sketch has been drawn. "
        "Photos No photo has been added. Worksite reports No report has been issued. History 2 "
        "Sub-sites This worksite is not divided."
    ) in cover
    assert "Worksite A-1 identified." in history


def test_the_first_sheet_shows_the_victims_and_hazards_of_sub_sites(tablet, visitor, a1):
    tablet.do(classification.classify, a1, {"confirmed_live": 0, "missing": 0, "hazards": ["gas"]})
    east, _west = worksite(tablet, parent=a1), worksite(tablet, parent=a1)
    tablet.do(classification.classify, east, {"confirmed_live": 2, "hazards": ["water"]})
    pages = file_of(visitor, a1)
    assert "Alive, still trapped at least 2" in pages[0]
    assert "A-1a · Hazards: Water" in pages[0]
    assert "A-1a · 2 live victims have no V yet." in pages[0]
    assert "A-1a Waiting 2 at least 2 0 0 A-1b Waiting unknown unknown 0 0" in pages[0]
    assert "Worksite A-1b identified." in pages[-1]
    assert "A-1 · Hazards: Gas" in file_of(visitor, east)[0]


def test_a_clear_mark_over_a_trapped_victim_is_questioned(tablet, visitor, a1):
    tablet.do(clearances.add, a1, {"letter": "C"})
    location(tablet, a1, live=1)
    assert "⚠ A live victim is still trapped here." in " ".join(file_of(visitor, a1))


def test_a_photo_that_has_not_arrived_keeps_its_caption(tablet, visitor, a1):
    [photo] = tablet.do(photos.add, a1, [Photo(jpeg("red"))], "North face")
    tablet.do(sketches.create, a1, "Over it", photo)
    lose_blobs(tablet)
    whole = " ".join(file_of(visitor, a1))
    assert "This picture has not arrived yet. North face" in whole
    assert "The photo behind this sketch has not arrived yet." in whole


def test_a_sketch_prints_on_one_sheet_with_its_title_block_and_legend(tablet, visitor, a1):
    [photo] = tablet.do(photos.add, a1, [Photo(jpeg("blue"))])
    sketch = tablet.do(sketches.create, a1, HOSTILE, photo)
    [words] = texts(visitor.go(f"sketches/{sketch}.pdf"))
    assert f"View (floor, face) {HOSTILE} Drawn by Lt Roux" in words
    assert "Legend Light damage Partly collapsed Totally collapsed Cracked walls" in words
    drawing = max((each.image for each in read(visitor)[0].images), key=lambda each: each.width)
    assert drawing.getpixel((700, 700)) == pytest.approx((0, 0, 255), abs=5)
    tablet.do(sketches.remove, sketch)
    visitor.go(f"sketches/{sketch}.pdf", 404)


def test_a_page_shows_a_stored_picture_or_says_that_it_is_awaited(tablet, visitor):
    stored, other = tablet.do(lambda tx: [tx.put_blob(jpeg("red")), tx.put_blob(b"<html>")])

    def shown(blob):
        source = '{% from "forms/_values.html" import value_of %}{{ value_of(field, value) }}'
        with visitor.app.test_request_context(), tablet.store.reading() as g.state:
            g.incident_id = tablet.folder.current
            field = definition("sd-sketch").field("drawing")
            return render_template_string(source, field=field, value={"blob": blob})

    assert f'/pictures/{stored}" alt="Sketch"' in shown(stored)
    assert "This picture has not arrived yet." in shown("0" * 64)
    assert visitor.go(f"pictures/{stored}").response.data == jpeg("red")
    visitor.go(f"pictures/{other}", 404)
