import io

import pytest
from pypdf import PdfReader


@pytest.fixture
def reporter(on_site):
    """Two live and one dead at 10:00, one extracted at 11:00; the sector's draft is open."""
    on_site.follow("Mark victims").submit(live=2, dead=1, at="2026-12-21T10:00")
    on_site.location = on_site.page.select_one(".location a")["href"]
    on_site.open(on_site.location).submit(type="extracted", at="2026-12-21T11:00")
    return on_site.go("command").follow("Report", "table")


def victims(visitor):
    """Rescued in the period and overall, then dead in the period and overall."""
    return " ".join(visitor.texts("#v-victims tbody td"))


def test_the_draft_holds_the_figures_and_each_leads_to_its_worksites(reporter):
    assert victims(reporter) == "1 1 1 1"
    assert reporter.follow("1", "#v-victims").texts("main .row") == ["A-1 1"]


def test_the_figures_follow_the_period_without_issuing_anything(reporter):
    form = reporter.form(start="2026-12-21T10:30")
    form.fields["_preview"] = "1"
    assert victims(reporter.send(form)) == "1 1 0 1"
    assert "Report no." not in reporter.go("reports").text()


def test_a_backward_period_comes_back_with_what_was_typed(reporter):
    assert reporter.refused(end="2026-12-21T07:00", safety="Gaz").keys() == {"end"}
    assert reporter.value("safety") == "Gaz"


def test_a_double_tap_issues_one_report_which_prints(reporter):
    form = reporter.form(safety="Fuite de gaz")
    pdf = PdfReader(io.BytesIO(reporter.send(form).send(form).follow("PDF").response.data))
    assert "Fuite de gaz" in "".join(page.extract_text() for page in pdf.pages)
    assert len(reporter.go("reports").texts("main .row")) == 1


def test_a_late_entry_flags_the_frozen_report_and_a_correction_replaces_it(reporter):
    first = reporter.submit(safety="Gaz").path
    reporter.open(reporter.location).submit(type="extracted", at="2026-12-21T11:30")
    assert victims(reporter.go("reports").follow("To correct")) == "1 1 1 1"
    correction = reporter.follow("Issue a corrected version").address
    form = reporter.form()
    reporter.send(form).send(form)
    assert victims(reporter) == "2 2 1 1"
    assert "version 2" in reporter.text() and "Gaz" in reporter.text()
    assert "replaces this report" in reporter.open(first).text()
    assert "latest version" in reporter.open(correction, 422).text()


def test_two_people_issuing_the_same_period_are_told(reporter):
    reporter.another().submit()
    assert "Meanwhile" in reporter.refused(safety="Gaz")[""]
    assert "no. 2" in reporter.submit().text("h1 + p")
