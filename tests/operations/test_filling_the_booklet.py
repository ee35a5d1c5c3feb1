import pytest

from fieldapp.doctrine import sectorisation
from fieldapp.language import speaking
from fieldapp.operations import (
    classification,
    documents,
    issuing,
    register,
    sectors,
    victims,
    work,
    zones,
)
from fieldapp.operations.subjects import INCIDENT, Subject
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.refusal import Refusal
from support.scene import evening, location, period, read, sector, team, worksite
from support.tablet import paris

ZONE, REINFORCEMENT, EXTRICATION = "sd-zone-analysis", "sd-reinforcement", "sd-extrication"


def square(metres):
    """On the equator, where a degree is 111,319 m eastwards and 110,574 m northwards."""
    x, y = metres / 111_319, metres / 110_574
    return {"type": "Polygon", "coordinates": [[[0, 0], [x, 0], [x, y], [0, y], [0, 0]]]}


def shown(tablet, form, subject, *keys):
    values = tablet.ask(lambda state: documents.new(state, form, subject, tablet.clock()).values)
    return tuple(values.get(key) for key in keys) if keys[1:] else values.get(keys[0])


def issued(tablet, form, subject, at=None, **typed):
    def fill(tx):
        draft = issuing.save(tx, documents.new(tx, form, subject, tx.at), typed)
        return issuing.issue(tx, documents.saved(tx, draft, tx.at))

    draft = tablet.do(fill, at=at)
    return tablet.ask(documents.saved, draft, tablet.clock()).values


@pytest.mark.parametrize(("edition", "people"), [("2015", 7), ("2020", 10)])
def test_the_zone_analysis_counts_each_victim_once(tmp_path, edition, people):
    tablet = evening(tmp_path, edition=edition)
    site = worksite(tablet)
    tablet.do(classification.classify, site, {"missing": 7, "confirmed_live": 3}, at="08:30")
    tablet.do(victims.mark, location(tablet, site, live=3, dead=1, at="09:00"), "extracted")
    assert shown(tablet, ZONE, INCIDENT, "estimated_victims") == people
    tablet.folder.close()


def test_the_zone_analysis_follows_the_record_and_the_incidents_own(tablet, a, a1):
    assert shown(tablet, ZONE, INCIDENT, "estimated_victims", "area") == (None, None)
    issued(tablet, ZONE, INCIDENT, wind_from="nw", hazards=["water"], estimated_victims=40)
    issued(tablet, ZONE, Subject("sector", a), event_at=paris("07:42"))
    assert tablet.ask(lambda state: state.incident["event_at"]) == paris("07:42")
    tablet.do(sectors.change, a, {"outline": square(500)})
    facts = {"missing": 4, "hazards": ["gas"], "hazard_details": "cuve"}
    tablet.do(classification.classify, a1, facts)
    worksite(tablet, a)
    keys = ("wind_from", "area", "estimated_victims", "hazards", "hazard_details")
    assert shown(tablet, ZONE, Subject("sector", a), *keys) == (
        "nw",
        0.25,
        4,
        ["gas"],
        "cuve (A-1)",
    )
    assert shown(tablet, ZONE, INCIDENT, *keys) == ("nw", 0.25, 40, ["gas", "water"], "cuve (A-1)")
    assert "at least 4; 1 worksite unknown" in shown(tablet, ZONE, INCIDENT, "recorded_victims")
    sector(tablet)
    assert shown(tablet, ZONE, INCIDENT, "area") is None


def test_reinforcements_come_from_f15_once_with_the_counts_as_they_stand(tablet, a1):
    site, counts = Subject("worksite", a1), ("missing", "confirmed_live", "deceased")
    assert shown(tablet, REINFORCEMENT, site, *counts) == ({"at_least": 0},) * 3
    needs = {"shoring": {"needed": True, "estimate": "4 h"}, "rope": {"estimate": "non"}}
    tablet.do(classification.classify, a1, {"missing": 6, "operations": needs}, at="08:30")
    tablet.do(work.assign, a1, team(tablet, strength=12), 3, at="09:00")
    tablet.do(victims.mark, location(tablet, a1, live=3, dead=1, at="09:10"), "extracted")
    with speaking("fr"):
        values = issued(tablet, REINFORCEMENT, site, floors=4, address="2 rue Haute")
    assert [values[key] for key in (*counts, "floors")] == [4, 2, 1, 4]
    assert values["engaged"] == "SGP-1, MGO 3, 12 sauveteurs"
    assert values["means"] == {"etaiement": {"wanted": True, "details": "4 h"}}
    assert read(tablet, a1, "floors", "address", "trapped") == (4, "2 rue Haute", 2)
    assert shown(tablet, REINFORCEMENT, site, "means") is None


def test_an_extrication_is_filled_from_the_record_and_fills_g23(tablet, a1, crew):
    tablet.do(work.assign, a1, crew, 4, at="09:00")
    v = location(tablet, a1, live=1, dead=1, place="cave", at="09:10")
    [first] = tablet.do(victims.mark, v, "extracted", at="10:30")
    [second] = tablet.do(victims.mark, v, "removed", at="10:45")
    tablet.do(work.assign, a1, team(tablet, "BMPM"), 5, at="11:00")
    tablet.do(register.change, first, {"names": "Anne Blanc", "age": 0})
    one, two = Subject("victim", first), Subject("victim", second)

    def g23(start, end):
        return tablet.ask(WorksiteReport(a1).computed, period(start, end))["extrications"]

    assert g23("10:00", "11:00") is None
    values = issued(tablet, EXTRICATION, one, floor="-1", handed_to="ambulance", triage="ua")
    keys = ("team", "work_needed", "minutes", "place", "condition", "handed_to")
    assert [values[key] for key in keys] == ["SGP-1", "4", 80, "cave", "live", "ambulance"]
    assert "Blanc" not in repr(values)
    assert tablet.get("victim", first).items() >= {"handed_to": "ambulance", "triage": "ua"}.items()
    assert shown(tablet, EXTRICATION, two, "floor", "condition") == ("-1", "deceased")
    with pytest.raises(Refusal, match="body removed"):
        issued(tablet, EXTRICATION, two, triage="ur")
    asked = issued(tablet, EXTRICATION, one, identity_asked=True)
    assert asked["identity"] == "Anne Blanc, 0 years"
    periods = [("10:00", "11:00"), ("11:00", "12:00"), ("12:00", "20:01")]
    assert [g23(*each) for each in periods] == ["A-1/1", None, "A-1/1"]


@pytest.mark.parametrize(
    ("area", "people", "post"),
    [
        (None, 0, None),
        (10_000, 99, "A radio link"),
        (10_001, None, "VLTT or column command post"),
        (None, 100, "VLTT or column command post"),
        (500, 1000, "Site command post"),
        (10**8, 10_000, "Site command post and COD"),
    ],
)
def test_the_level_of_command_goes_with_the_size(area, people, post):
    tier = sectorisation.tier(area, people)
    assert (tier and tier.post) == post


def test_advice_adds_up_the_parts_and_flags_a_wide_sub_sector(tablet, a):
    small, wide, b = sector(tablet, parent=a), sector(tablet, parent=a), sector(tablet)
    for each, side in ((small, 99), (wide, 101), (b, 500)):
        tablet.do(sectors.change, each, {"outline": square(side)})
    for each in (wide, b):
        issued(tablet, ZONE, Subject("sector", each), population=600)
    advice = tablet.ask(zones.advice)
    assert [key for key, each in advice.items() if each.too_wide] == [wide]
    levels = [advice[key].tier.name for key in (small, a, "incident")]
    assert levels == ["Sub-sector level", "Sector level", "Site level"]
