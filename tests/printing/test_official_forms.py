import re

import pytest

from fieldapp.forms.catalogue import definition, official_forms
from fieldapp.forms.sheet import Page
from fieldapp.language import speaking
from fieldapp.operations import classification, register, reports, sectors, victims, worksites
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.worksite_report import WorksiteReport
from support.printouts import sheets


def blank(form_id):
    return sheets(Page(definition(form_id), {}, "UTC"))


@pytest.mark.parametrize("language", ["fr", "en"])
@pytest.mark.parametrize("form", official_forms(), ids=lambda form: form.id)
def test_a_blank_form_has_every_label_and_no_answer(form, language):
    with speaking(language):
        printed = "".join("".join(blank(form.id)).split())
        for field in form.fitted().fields:
            assert "".join(field.title.split()) in printed
    assert "☒" not in printed


def test_a_blank_report_has_no_zero_and_leaves_the_time_zone_open():
    [sheet] = blank("sd-sector-report")
    assert not re.search(r"\b0\b", sheet)
    assert "Time zone: ____" in sheet


def test_a_blank_register_fills_one_sheet_with_rows():
    [sheet] = blank("sd-victim-register")
    assert sheet.count("☐ ☐ ☐ ☐") >= 15


def test_a_blank_classification_asks_one_edition_and_names_it():
    printed = " ".join(blank("sd-classification"))
    assert printed.count("F.9 ") == 1
    assert "Valabre 2019 / INSARAG 2015" in printed


@pytest.fixture
def site(tablet):
    """A-1: two live and one dead marked, then one extracted."""
    sector = tablet.do(sectors.create, {"name": "Centre"})
    place = {"address": "12 rue des Tilleuls", "position": [43.613, 3.9309]}
    site = tablet.do(worksites.create, place | {"sector": sector})
    facts = {"missing": 3, "confirmed_live": 2, "level_needed": "3", "hazards": ["gas"]}
    tablet.do(classification.classify, site, facts)
    location = tablet.do(victims.add_location, site, {"live": 2, "dead": 1})
    tablet.do(victims.mark, location, "extracted")
    tablet.clock.set("09:00")
    return tablet.get("worksite", site)


def drafted(tablet, report):
    period = tablet.ask(reports.whole_period, report, tablet.clock())
    return sheets(tablet.ask(reports.draft_page, report, period))


@pytest.mark.parametrize("language", ["fr", "en"])
def test_each_small_form_fits_one_sheet(tablet, site, language):
    with speaking(language):
        assert len(sheets(tablet.ask(classification.page, site))) == 1
        assert len(drafted(tablet, WorksiteReport(site["id"]))) == 1
        assert len(drafted(tablet, SectorReport(site["sector"]))) == 1


def test_the_sector_report_prints_its_figures_beside_their_labels(tablet, site):
    [sheet] = drafted(tablet, SectorReport(site["sector"]))
    assert "16. Live victims rescued 1 1 17. Dead victims found 1 1" in sheet


def test_the_register_ticks_the_triage_column(tablet, site):
    tablet.do(register.add, site["id"], {"names": "Hélène Essai", "triage": "ur"})
    [sheet] = sheets(tablet.ask(register.page, site["sector"], tablet.clock()))
    assert "Hélène Essai ☐ ☐ ☒ ☐" in sheet
