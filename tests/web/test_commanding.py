import io

import pytest
from pypdf import PdfReader

from fieldapp.forms.asks import Ask
from fieldapp.forms.definition import Text
from fieldapp.operations import (
    classification,
    command_chain,
    handover_facts,
    places,
    requests,
    victims,
    work,
)
from fieldapp.operations.subjects import INCIDENT
from support import scene


@pytest.fixture
def post(visitor, tablet):
    """At 12:00. A-1 has a team, one alive and two rescued; A-2 has three alive, gas and no team."""
    sector = scene.sector(tablet, "A")
    worked, waiting, _unseen = (scene.worksite(tablet, sector) for _ in range(3))
    crew = scene.team(tablet)
    scene.team(tablet, "CYNO 1")
    scene.team(tablet, "RECO 1", state="resting")
    place = scene.location(tablet, worked, at="08:30", live=3)
    tablet.do(work.assign, worked, crew, 3, at="09:00")
    for at in ("09:30", "11:00"):
        tablet.do(victims.mark, place, "extracted", at=at)
    scene.location(tablet, waiting, at="10:00", live=3)
    danger = {"hazard_details": "Gaz chez Quillebert"}
    tablet.do(classification.classify, waiting, danger, at="10:05")
    tablet.do(lambda tx: tx.update("victim", tx.find("victim")[0]["id"], {"names": "Quillebert"}))
    tablet.do(places.add, "hazard", {"type": "Point", "coordinates": [3.9, 43.6]}, "Clocher")
    tablet.do(requests.add, INCIDENT, Ask("grue", Text("Grue", "Crane"), 2, None))
    tablet.do(command_chain.take, "Colonne 34", at="08:10")
    return visitor.go("command")


def pdf_words(visitor):
    pages = PdfReader(io.BytesIO(visitor.follow("PDF").response.data)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_the_tab_says_what_needs_a_decision_and_each_line_leads_somewhere(post):
    assert post.figures()["Alive, still trapped"] == "4"
    assert post.texts("#trapped .row") == ["– A-2 No team 3 alive", "– A-1 SGP-1 1 alive"]
    assert post.texts("#unattended .row strong") == ["A-2"]
    assert post.texts("#free .chip") == ["CYNO 1"]
    assert post.texts("#due .row strong") == ["A-1 · Ambiance", "A-1 · Renseignement"]
    assert post.texts("#asked .row strong") == ["2 × Crane"]
    assert post.texts("#hazards .row strong") == ["Clocher", "A-2"]
    assert "Colonne 34 COS since 21 Dec 08:10" in post.text(".bearings")
    assert "Gaz chez" in post.text("#hazards")
    assert "Quillebert" not in post.response.text
    for address in {link["href"] for link in post.page.select("#situation a, .sections a")}:
        post.open(address)


def test_a_capped_list_says_how_many_more_and_leads_to_all_of_them(post, tablet):
    for _ in range(6):
        scene.location(tablet, scene.worksite(tablet, tablet.ask(first_sector)), live=1)
    assert post.reload().texts("#unattended h2 b, #unattended .more") == ["7", "2 more"]
    listed = post.follow("2 more", "#unattended").text("#results")
    assert [f"A-{number}" in listed for number in range(1, 10)] == [0, 1, 0, 1, 1, 1, 1, 1, 1]


def first_sector(state):
    return state.find("sector")[0]["id"]


def test_hours_and_rescues_are_counted_from_the_event(post):
    assert "4 h 00 since opening" in post.text(".bearings")
    refusal = post.go("settings").refused(event_at="2026-12-21T12:30")
    assert refusal == {"event_at": "The event cannot be in the future."}
    post.submit(event_at="2026-12-20T22:45")
    assert "13 h 15 since the event" in post.text(".bearings")
    assert post.texts("#rescues li")[-3:] == [
        "Hours 8 to 10: 0",
        "Hours 10 to 12: 1",
        "Hours 12 to 14: 1",
    ]
    post.go("settings").submit(event_at="2026-12-21T06:00", timezone="America/Martinique")
    assert "1 h 00 since the event" in post.text(".bearings")


def test_periods_are_set_with_no_typing(post):
    post.follow("Periods").follow("First period").submit().follow("Next period").submit()
    assert post.confirmation == "Operational period 2 set: 22 Dec 2026 00:00 to 22 Dec 2026 12:00."
    assert "Period 1 until 22 Dec 00:00" in post.go("command").text(".bearings")


def test_a_brief_is_up_to_date_when_given_then_frozen_and_logged(post, tablet):
    post.follow("Handover")
    assert "incoming" in post.refused(outgoing="Cdt Roux", notes="Guetteur au clocher")
    tablet.clock.set("12:30")
    post.submit(incoming="Cne Marin")
    assert post.confirmation == "Handover brief no. 1 given by Cdt Roux to Cne Marin."
    tablet.clock.set("14:00")
    scene.team(tablet, "USAR 9")
    printed = pdf_words(post.go("periods").follow("Cne Marin"))
    for words in ("Guetteur au clocher", "SGP-1 Engaged A-1 3 h 30", "2 × Crane", "Colonne 34"):
        assert words in printed
    assert "A-1 Ambiance 21 Dec 2026 09:05 3 h 25" in printed
    assert "Situation map" in printed
    assert "USAR 9" not in printed
    assert "Quillebert" not in printed


def test_a_brief_says_what_it_left_out(post, monkeypatch):
    monkeypatch.setattr(handover_facts, "MOST_LINES", 1)
    post.follow("Handover").submit(outgoing="Cdt Roux", incoming="Cne Marin")
    assert "Live victims still trapped (+1), Hazards (+1), Teams (+2)" in pdf_words(post)
