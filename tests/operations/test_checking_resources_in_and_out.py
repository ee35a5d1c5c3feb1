import pytest

from fieldapp.language import speaking
from fieldapp.operations import documents, issuing, periods, statuses, teams, work
from fieldapp.operations.subjects import INCIDENT
from fieldapp.refusal import Refusal
from support.scene import team
from support.tablet import paris

SIGNED = "10,10 200,150"


def opened(state, ref, now):
    if "-" in ref:
        return documents.new(state, ref, INCIDENT, now)
    return documents.saved(state, ref, now)


def act(tablet, action, ref, *more, at=None):
    return tablet.do(lambda tx: action(tx, opened(tx, ref, tx.at), *more), at=at)


def save(tablet, ref, at=None, **typed):
    return act(tablet, issuing.save, ref, typed, at=at)


def shown(tablet, ref):
    with speaking("fr"):
        return tablet.ask(lambda state: opened(state, ref, tablet.clock()).values)


def states(tablet):
    return {each.team["name"]: each.state for each in tablet.ask(teams.standings)}


def period(tablet, start, end):
    tablet.do(periods.create, {"start": paris(start), "end": paris(end)})


def test_a_vehicle_is_checked_in_once_however_the_form_is_handled(tablet, crew):
    period(tablet, "08:00", "21:00")
    period(tablet, "21:00", "23:00")
    engine = {"name": "FPT 1", "team_class": "vehicle", "strength": 6, "agency": "SDIS 26"}
    draft = save(tablet, "sgc-211", **engine, checked_in_at=paris("09:30"), incident_number="77")
    save(tablet, draft, name="fpt 1", leader="Sgt Morel")
    act(tablet, issuing.issue, draft)
    vehicle = tablet.ask(teams.standings)[0].team["id"]
    tablet.do(teams.change, vehicle, {"name": "FPT 2"})
    act(tablet, issuing.issue, act(tablet, issuing.correct, draft))
    carried = save(tablet, act(tablet, issuing.carry, draft), remarks="Relève")
    assert states(tablet) == {"FPT 2": "available", "SGP-1": "available"}
    line = {"name": "FPT 2", "agency": "SDIS 26", "checked_in_at": paris("09:30")}
    assert shown(tablet, carried)["resources"] == [
        line | {"leader": "Sgt Morel", "strength": 6},
        {"name": "SGP-1", "checked_in_at": paris("08:00")},
    ]
    stock = shown(tablet, save(tablet, "sgc-218", team=vehicle, make="MAN"))
    assert stock["vehicles"] == [line | {"operator": "Sgt Morel", "make": "MAN"}]
    assert stock["incident_number"] == "77"


def test_checking_in_brings_an_expected_team_but_not_one_that_left(tablet):
    coming, gone = team(tablet, "A", state="expected"), team(tablet, "B", state="left")
    save(tablet, "sgc-211", team=coming)
    save(tablet, "sgc-211", team=gone, contact="Canal 4")
    assert states(tablet) == {"A": "available", "B": "left"}
    save(tablet, "sgc-211", team=gone, returned=True)
    assert states(tablet)["B"] == "available"
    for typed, words in [({"name": "C"}, "class"), ({"agency": "X"}, "name a new one")]:
        with pytest.raises(Refusal, match=words):
            save(tablet, "sgc-211", **typed)


def test_the_status_changes_are_those_of_the_period(tablet, a1, crew):
    period(tablet, "09:00", "13:00")
    ambulance = team(tablet, "VSAV 1", "vehicle")
    tablet.do(work.assign, a1, crew, 3, at="09:00")
    tablet.do(statuses.give, ambulance, 3, at="09:30")
    tablet.do(statuses.give, ambulance, 5, at="10:00")
    tablet.do(statuses.give, ambulance, 7, at="10:30")
    tablet.do(work.release, a1, crew, at="11:00")
    tablet.do(teams.change, crew, {"state": "resting"}, at="12:00")
    tablet.do(teams.change, crew, {"state": "available"}, at="13:00")
    lines = shown(tablet, "sgc-210")["changes"]
    assert [(each["changed_at"], each["name"], each["status"]) for each in lines] == [
        (paris("09:00"), "SGP-1", "assigned"),
        (paris("10:00"), "VSAV 1", "assigned"),
        (paris("10:30"), "VSAV 1", "available"),
        (paris("11:00"), "SGP-1", "available"),
        (paris("12:00"), "SGP-1", "out"),
    ]
    assert (lines[0]["before"], lines[0]["after"]) == ("Disponible", "A-1 · Affectée")
    assert lines[-1]["after"] == "Secteur A · Hors service (repos)"


def test_a_resource_is_released_once_every_ticked_unit_has_signed(tablet, a1, crew):
    tablet.do(work.assign, a1, crew, 3, at="09:00")
    units = {"supply": {"needed": True, "signature": SIGNED}, "time": {"needed": True}}
    draft = save(tablet, "sgc-221", team=crew, units=units, other_units=[{"unit": "Safety"}])
    with pytest.raises(Refusal, match="signed: Finance and administration: time; Safety"):
        act(tablet, issuing.issue, draft)
    units["time"]["signature"] = SIGNED
    save(tablet, draft, units=units, other_units=[{"unit": "Safety", "signature": SIGNED}])
    with pytest.raises(Refusal, match="SGP-1 is on A-1"):
        act(tablet, issuing.issue, draft)
    tablet.do(work.release, a1, crew, at="18:00")
    assert states(tablet) == {"SGP-1": "available"}
    act(tablet, issuing.issue, draft, at="19:00")
    assert states(tablet) == {"SGP-1": "left"}
    assert shown(tablet, draft)["released_at"] == paris("19:00")

    tablet.do(teams.change, crew, {"state": "available"})
    correction = save(tablet, act(tablet, issuing.correct, draft), team=team(tablet, "SGP-2"))
    save(tablet, correction, units=units, other_units=None)
    with pytest.raises(Refusal, match="about SGP-1"):
        act(tablet, issuing.issue, correction)
    act(tablet, issuing.issue, save(tablet, correction, team=crew))
    assert states(tablet) == {"SGP-1": "available", "SGP-2": "available"}


def test_ratings_take_the_team_its_leader_and_its_dates(tablet):
    crew = team(tablet, leader="Adj Perrin", state="expected")
    save(tablet, "sgc-211", at="09:00", team=crew, home_unit="Valence")
    tablet.do(teams.change, crew, {"state": "left"}, at="18:00")
    rating = shown(tablet, save(tablet, "sgc-224", team=crew))
    keys = ("resource", "leader", "home_unit", "assigned_from", "assigned_to")
    assert [*map(rating.get, keys)] == [
        *("SGP-1", "Adj Perrin", "Valence", paris("09:00"), paris("18:00"))
    ]
    draft = save(tablet, "sgc-225", team=crew, planning="2")
    assert shown(tablet, draft)["person"] == "Adj Perrin"
    with pytest.raises(Refusal, match="needs remarks"):
        act(tablet, issuing.issue, draft)
