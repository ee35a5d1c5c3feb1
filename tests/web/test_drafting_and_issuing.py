"""The life of a document, on the reinforcement form of A-1."""

import pytest

from support.filling import pdf_text

TITLE = "reinforcement"


@pytest.fixture
def draft(on_site):
    """The visitor, on a saved draft. `site` is the address of A-1."""
    on_site.site = on_site.path
    on_site.follow("Classify").submit(missing=4, security="Pillards")
    on_site.follow("Other documents").follow(TITLE)
    return on_site.submit(prepared_by="Lt Roux")


def missing(visitor):
    return visitor.text("#v-missing .value")


def test_a_draft_follows_the_record_and_an_issued_document_does_not(draft):
    address = draft.path
    assert missing(draft) == "4"
    draft.open(draft.site).follow("Reclassify").submit(missing=5)
    assert missing(draft.open(address)) == "5"
    assert "Draft" in pdf_text(draft.another().follow("PDF").response.data)
    draft.submit("Issue")
    assert draft.confirmation.endswith("no. 1 issued.")
    draft.open(draft.site).follow("Reclassify").submit(missing=6)
    assert missing(draft.open(address)) == "5"
    assert "Draft" not in pdf_text(draft.follow("PDF").response.data)


def test_what_changed_under_the_reader_is_not_issued_unseen(draft):
    stale = draft.form("Issue")
    draft.another().open(draft.site).follow("Reclassify").submit(missing=5)
    assert "changed while this was on screen" in draft.send(stale, 422).errors[""]


def test_issuing_twice_issues_once(tablet, draft):
    mine, theirs = draft.form("Issue"), draft.another().form("Issue")
    draft.send(mine).send(mine)
    assert "already issued" in draft.send(theirs, 422).errors[""]
    assert len(tablet.ask(lambda state: state.find("issue"))) == 1


def test_an_edit_that_comes_after_the_issue_is_refused_and_stays_on_screen(draft):
    late = draft.another().follow("Edit")
    draft.submit("Issue")
    assert "issued meanwhile" in late.refused(prepared_by="Cne Vidal")[""]
    assert late.value("prepared_by") == "Cne Vidal"


def test_a_correction_is_a_new_version_under_the_same_number(draft):
    first = draft.submit("Issue").path
    draft.submit("Correct").submit(prepared_by="Cne Vidal").submit("Issue")
    assert "A-1, no. 1, version 2" in draft.text(".heading")
    assert "Cne Vidal" in draft.text()
    assert "Lt Roux" in draft.follow("Previous version").text()
    assert (draft.path, "A corrected version replaces" in draft.text()) == (first, True)
    draft.go("documents").follow(TITLE)
    assert len(draft.texts("#results .row")) == 1


def test_two_people_fill_different_boxes_of_one_draft(draft):
    other = draft.another().follow("Edit")
    draft.follow("Edit").submit(prepared_by="Cne Vidal")
    other.submit(prepared_role="Chef de groupe")
    assert "Cne Vidal" in other.text()
    assert "Chef de groupe" in other.text()


def test_issuing_and_discarding_can_be_undone(draft):
    address = draft.path
    draft.submit("Issue").submit("Undo")
    assert "has not been issued" in draft.open(address).text()
    draft.submit("Discard the draft")
    assert "discarded" in draft.another().open(address, 404).text()
    assert "Lt Roux" in draft.submit("Undo").open(address).text()


def test_a_set_that_is_off_stays_out_of_sight(visitor):
    assert "SAOIELC" not in visitor.go("documents").text()
    assert len(visitor.texts("main .list .row")) == 15
    visitor.go("settings").submit(sets=["sd", "msg"])
    assert "SAOIELC" in visitor.go("documents").text()
    assert len(visitor.texts("main .list .row")) == 25
