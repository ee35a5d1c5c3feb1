import pytest

from fieldapp.operations import amendments, log, register, victims
from fieldapp.refusal import Refusal
from support.scene import counted, location, worksite
from support.tablet import paris


def test_each_person_brought_out_gets_a_line_with_the_time_they_were_found(tablet, a, a1):
    v = location(tablet, a1, live=1, at="09:00")
    tablet.do(victims.mark, v, "live", at="09:30")
    tablet.do(victims.mark, v, "dead", at="09:45")
    tablet.do(victims.mark, v, "extracted", 2, at="10:00")
    tablet.do(victims.mark, v, "removed", at="11:00")
    tablet.do(register.add, worksite(tablet, a), {"triage": "imp"}, at="12:00")
    lines = reversed(tablet.ask(register.lines, "all"))
    assert [(x["code"], x["number"], x["found_at"], x.get("triage")) for x in lines] == [
        ("A-1", 1, paris("09:00"), None),
        ("A-1", 2, paris("09:30"), None),
        ("A-1", 3, paris("09:45"), "dcd"),
        ("A-2", 1, paris("12:00"), "imp"),
    ]


def test_the_total_is_the_four_categories_with_the_untriaged_apart(tablet, a, a1):
    v = location(tablet, a1, live=4, dead=1)
    lines = tablet.do(victims.mark, v, "extracted", 4)
    tablet.do(victims.mark, v, "removed")
    for line, triage in zip(lines, ("ua", "ua", "ur"), strict=False):
        tablet.do(register.change, line, {"triage": triage})
    tablet.do(register.add, worksite(tablet), {"triage": "imp"})
    assert tablet.ask(register.totals, a) == register.Totals(dcd=1, ua=2, ur=1, untriaged=1)
    values = tablet.ask(register.page, "all", tablet.clock()).values
    assert (values["total"], values["untriaged"], len(values["victims"])) == (5, 1, 6)


def test_someone_who_needed_no_freeing_is_not_a_rescue(tablet, a1):
    tablet.do(register.add, a1, {"triage": "ur"})
    assert counted(tablet, "victims.") == {}
    with pytest.raises(Refusal, match="Mark a death"):
        tablet.do(register.add, a1, {"triage": "dcd"})


def test_a_name_is_searchable_but_stays_out_of_the_log(tablet, a1):
    line = tablet.do(register.add, a1, {"names": "Hélène Roux"})
    tablet.do(register.change, line, {"names": "Hélène Martin", "triage": "ua"})
    assert [each["id"] for each in tablet.ask(register.lines, "all", "helene")] == [line]
    assert "Hélène" not in str(tablet.ask(log.lines))


def test_a_line_goes_and_comes_back_with_its_extraction(tablet, a1):
    [line] = tablet.do(victims.mark, location(tablet, a1, live=1), "extracted")
    extraction = tablet.last_key
    tablet.do(register.change, line, {"triage": "ua"})
    tablet.do(amendments.undo, extraction)
    assert tablet.ask(register.totals, "all") == register.Totals()
    tablet.do(amendments.restore, extraction)
    assert tablet.ask(register.totals, "all") == register.Totals(ua=1)
