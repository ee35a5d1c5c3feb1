import pytest

from fieldapp.operations import issuing, register, statuses, victims
from fieldapp.refusal import Refusal
from support import scene
from support.belgian import LEAST, act, issued, reading, write
from support.tablet import Tablet, paris

SPECIAL = "Someone died in this fire: a special report must be sent as well."


@pytest.fixture
def night(tmp_path):
    tablet = Tablet(tmp_path, event_at=paris("23:50"))
    tablet.clock.set("2026-12-22 06:00")
    yield tablet
    tablet.folder.close()


def test_times_and_means_come_from_the_record_across_midnight(night):
    pump = scene.team(night, "P12", "vehicle", strength=6, state="expected")
    ladder = scene.team(night, "E3", "vehicle", strength=2, state="expected")
    scene.team(night, "Never left", "vehicle", strength=3, state="expected")
    scene.team(night, "USAR", "medium", strength=10)
    for team, code, at in [
        (pump, 1, "23:53"),
        (ladder, 1, "23:55"),
        (pump, 2, "2026-12-22 00:04"),
        (ladder, 2, "2026-12-22 00:09"),
        (ladder, 9, "2026-12-22 01:00"),
        (pump, 8, "2026-12-22 02:00"),
        (pump, 9, "2026-12-22 02:30"),
    ]:
        night.do(statuses.give, team, code, at=at)
    for at, phase in [("00:20", "contained"), ("00:40", "controlled"), ("01:30", "out")]:
        night.clock.set(f"2026-12-22 {at}")
        act(night, issuing.issue, write(night, "msg-fire-report", fire_phase=phase))
    night.clock.set("2026-12-22 06:00")
    for address in ("2 rue Haute", "4 rue Haute", "2 rue Haute", None):
        scene.worksite(night, address=address)
    values, _warnings = reading(night, issued(night, alert_at=paris("23:50")))
    assert reading(night, write(night))[0]["alert_at"] == paris("23:50")
    assert values["date"] == "2026-12-21"
    assert [values[f"{key}_at"] for key in ("departed", "arrived", "controlled", "available")] == [
        paris("23:53"),
        *(paris(f"2026-12-22 {at}") for at in ("00:04", "00:40", "02:30")),
    ]
    assert values["vehicles"] == [{"name": "E3"}, {"name": "P12"}]
    assert (values["strength"], values["special_teams"]) == (18, ["3"])
    assert values["address"] == "2 rue Haute"
    assert values["other_addresses"] == [{"address": "4 rue Haute"}]


def test_casualties_go_by_age_and_only_in_the_competent_zones_report(night):
    site = scene.worksite(night)
    place = scene.location(night, site, live=4, dead=3)
    lines = night.do(victims.mark, place, "extracted", 4) + night.do(victims.mark, place, "removed")
    known = [
        {"age": 14, "triage": "ua", "handed_to": "ambulance"},
        {"age": 15, "triage": "ur", "handed_to": "family"},
        {"age": 60, "triage": "ur"},
        {"age": 30},
        {"age": 61},
    ]
    for line, facts in zip(lines, known, strict=True):
        night.do(register.change, line, facts)
    night.do(register.add, site, {"age": 0, "triage": "ur", "handed_to": "hospital"})
    night.do(register.add, site, {"age": 40, "triage": "imp"})
    draft = write(night, **LEAST)
    values, warnings = reading(night, draft)
    assert values["civilians"] == {
        "hospital": {"under_15": 2},
        "treated": {"from_15_to_60": 2},
        "dead": {"over_60": 1, "unknown_age": 2},
    }
    assert values["rescued"] == 4
    assert warnings == [
        "Casualties of unknown age: 2. An estimate is enough.",
        "Not yet triaged, so not counted in box H: 1.",
        "Injured with no known destination, counted as treated on scene: 1.",
    ]
    act(night, issuing.save, draft, {"rescued": 3, "competent": False, "reinforcing": "Est"})
    assert not {"civilians", "members", "rescued"} & reading(night, draft)[0].keys()
    act(night, issuing.save, draft, {"competent": True, "reinforcing": None})
    assert "Box I: fewer than the record, which has 4." in reading(night, draft)[1]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"reinforced_by": "Est", "reinforcing": "Ouest"}, "received or given, not both"),
        ({"reinforcing": "Ouest"}, "only outside its territory"),
        ({"competent": False, "reinforced_by": "Est"}, "which zone you gave reinforcement to"),
        ({"competent": None}, "Fill in these first: 1 Was it"),
        ({"found": [{"count": 2}]}, "Incident as found: each line needs a code"),
        (
            {"alert_at": paris("23:50"), "arrived_at": paris("00:04")},
            r"Arrival \(21 Dec 2026 00:04\) cannot come before Alert \(21 Dec 2026 23:50\)",
        ),
        ({"first_help_at": paris("09:00"), "last_help_at": paris("08:59")}, "its last vehicle"),
        ({"available_at": paris("2026-12-23 01:00")}, "is still to come"),
    ],
)
def test_a_report_against_the_rules_is_not_issued(night, values, message):
    with pytest.raises(Refusal, match=message):
        issued(night, **values)


@pytest.mark.parametrize(
    ("code", "dead", "reminded"),
    [("1.4.2", 1, True), ("7.1.1", 1, True), ("1.4.2", 0, False), ("11.3", 1, False)],
)
def test_a_fatal_fire_recalls_the_special_report_even_once_issued(night, code, dead, reminded):
    draft = issued(night, found=[{"code": code}], members={"dead": {"count": dead}})
    assert reading(night, draft)[1] == ([SPECIAL] if reminded else [])
