import io
import re

import pytest
from pypdf import PdfReader

from fieldapp.journal.transaction import new_key
from fieldapp.operations import amendments, radio_entry, radio_log, register
from support.joining import joined
from support.scene import worksite
from support.tablet import paris


@pytest.fixture
def desk(visitor):
    visitor.go("settings").submit(sets=["sd", "qc"])
    return visitor


def address(tablet, path=""):
    return f"/i/{tablet.folder.current}/radio{path}"


def post(desk, tablet, line, **more):
    return desk.client.post(address(tablet), data={"_key": new_key(), "line": line} | more)


def texts(tablet, *span):
    return [each["text"] for each in tablet.ask(radio_log.lines, *span)]


def test_it_is_out_of_sight_until_switched_on(visitor, tablet):
    assert "Radio log" not in visitor.client.get(f"/i/{tablet.folder.current}/messages").text
    assert visitor.client.get(address(tablet)).status_code == 404


def test_a_code_asks_for_its_details_and_can_be_logged_without(desk, tablet):
    asked = post(desk, tablet, "PC 10-22")
    assert (asked.status_code, "Reason" in asked.text, texts(tablet)) == (422, True, [])
    post(desk, tablet, "PC 10-22", reason="inondation", injured="3")
    post(desk, tablet, "PC 10-34", _incomplete="yes")
    assert texts(tablet) == ["Centrale, P. C., pour inondation, 10-22", "Centrale, P. C., 10-34"]


def test_a_bad_line_names_its_fault_and_a_repeat_is_logged_once(desk, tablet):
    assert "10-48 is not a code" in post(desk, tablet, "263 10-48").text
    assert "at most 200" in post(desk, tablet, "PC 10-22", reason="x" * 201).text
    key = new_key()
    assert [post(desk, tablet, "263 10-5", _key=key).status_code for _ in "12"] == [200, 200]
    assert len(texts(tablet)) == 1


def test_the_address_is_kept_for_its_own_card_only(tablet):
    tablet.do(radio_log.record, "263 10-16", {"address": "4, rue du Quai"})
    assert tablet.ask(radio_entry.read, "448 10-16", {}).details == {"address": "4, rue du Quai"}
    for line in ("263 10-5", "263 10-17 caserne"):
        tablet.do(radio_log.record, line)
    assert [each.key for each in tablet.ask(radio_entry.read, "448 10-16", {}).lacking] == [
        "address"
    ]


def test_a_retimed_call_moves_its_reply_its_deadline_and_its_period(tablet):
    tablet.clock.set("10:00")
    tablet.do(radio_log.record, "263 10-17")
    tablet.do(amendments.retime, tablet.last_key, paris("09:05"))
    assert tablet.ask(radio_log.latest)[0]["reply"].endswith("à 9 h 05")
    assert [due.at for due in tablet.ask(radio_log.board, 0).dues] == [paris("09:06")]
    assert texts(tablet, paris("08:00"), paris("09:05")) == []
    assert len(texts(tablet, paris("09:05"), paris("09:06"))) == 1


def test_a_name_registered_later_is_withheld_on_screen_and_on_paper(desk, tablet):
    post(desk, tablet, "PC 10-70 Quillembois <b>coincée</b>")
    tablet.do(register.add, worksite(tablet, at=None), {"names": "Zéphyrine Quillembois"})
    pdf = PdfReader(io.BytesIO(desk.client.get(address(tablet, "/log.pdf")).data))
    page = desk.client.get(address(tablet)).text
    assert "<b>coincée" not in page
    for shown in (page, re.sub(r"\s+", " ", pdf.pages[0].extract_text())):
        assert "Quillembois" not in shown
        assert "[nom retiré]" in shown


def test_the_wall_display_shows_an_alert_that_it_cannot_lift(desk, tablet):
    post(desk, tablet, "code rouge")
    wall = joined(desk, "display").client.get(f"/i/{tablet.folder.current}/deadlines/strip").text
    assert "Withdraw at once" in wall
    assert "Lift the alert" not in wall


def test_the_codes_page_decodes_a_unit_and_spells(desk, tablet):
    page = desk.client.get(address(tablet, "/codes?q=1038")).text
    assert "mille trente-huit" in page
    assert "Poste de commandement mobile" in page
    assert "Bravo" in desk.client.get(address(tablet, "/codes?q=AB")).text
