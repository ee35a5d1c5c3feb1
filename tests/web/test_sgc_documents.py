"""What the SGC forms share, and the three that come from the log: 213, 214 and 309."""

import pytest

from support.filling import pdf_text

SIGNED = "10,10 300,150;400,20"


@pytest.fixture
def sgc(on_site):
    """At 12:00, in a period from 08:00 to 20:00, with SGP-1 on A-1 since 10:00."""
    on_site.site = on_site.path
    on_site.follow("Assign a team").submit(at="2026-12-21T10:00")
    on_site.go("settings").submit(sets=["sd", "sgc"])
    return on_site.go("periods/new").submit(start="2026-12-21T08:00", end="2026-12-21T20:00")


def signatures(visitor):
    return [each["d"] for each in visitor.page.select("svg.signature path[d]")]


def test_a_reply_leaves_the_message_and_its_signature_and_a_correction_unsigns(sgc):
    sgc.go("documents/sgc-213/edit").submit(message="Deux bennes", approved_signature=SIGNED)
    assert "1 To (name and position)" in sgc.send(sgc.form("Issue"), 422).errors[""]
    sgc.go("documents/forms/sgc-213").follow("Draft").follow("Edit")
    sgc.submit(recipient="Logistique", sender="Secteur A").submit("Issue").submit("Reply")
    assert sgc.page.select("[name=message]") == []
    sgc.submit(reply="Livrées à 15 h").submit("Issue")
    assert sgc.confirmation.endswith("no. 1 answered.")
    assert signatures(sgc) == ["M10,10 10,10 300,150M400,20 400,20"]
    printed = pdf_text(sgc.another().follow("PDF").response.data)
    assert "Deux bennes" in printed
    assert "Livrées à 15 h" in printed
    assert signatures(sgc.submit("Correct").submit(message="Trois bennes")) == []


@pytest.mark.parametrize("drawn", ['1,1"/><x-bad', "601,1", "1,1 " * 2001])
def test_a_signature_that_is_no_drawing_is_refused(sgc, drawn):
    errors = sgc.go("documents/sgc-213/edit").refused(approved_signature=drawn)
    assert "sign again" in errors["approved_signature"]


def test_a_form_is_carried_into_the_next_period_unsigned(sgc):
    sgc.go("documents/sgc-309/edit").submit(network="Tactique 2", prepared_signature=SIGNED)
    first = sgc.submit("Issue").path
    carry = sgc.form("Carry into the next period")
    assert "Set the next operational period" in sgc.send(carry, 422).errors[""]
    sgc.go("periods/new").submit()
    second = sgc.open(first).submit("Carry into the next period").path
    assert (sgc.value("network"), sgc.value("prepared_signature")) == ("Tactique 2", "")
    assert sgc.text("#v-period_start .value") == "21 Dec 2026 20:00"
    assert sgc.open(first).submit("Carry into the next period").path == second


def test_the_unit_log_keeps_to_its_period_and_its_team(sgc):
    sgc.go("log/new").submit(text="Avant la période", at="2026-12-21T07:59")
    sgc.go("log/new").submit(text="Réplique ressentie")
    sgc.go("documents/sgc-214/edit").submit(prepared_by="Lt Roux")
    assert "Réplique ressentie" in sgc.text("#v-activities")
    assert "Avant la période" not in sgc.text("#v-activities")
    sgc.follow("Edit").submit(team="SGP-1")
    assert sgc.texts("#v-activities tbody tr") == [
        "21 Dec 2026 09:00 Team SGP-1 added.",
        "21 Dec 2026 10:00 SGP-1 assigned to A-1, ASR 2.",
    ]


def test_the_communications_log_holds_the_messages_sent(sgc):
    sgc.open(sgc.site).follow("Read a message").submit("Mark as sent")
    [row] = sgc.go("documents/sgc-309").texts("#v-traffic tbody tr")
    assert row.startswith("21 Dec 2026 12:00 SGP-1 1")
    assert "2 rue de l’Église" in row
