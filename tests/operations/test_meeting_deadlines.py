"""5 minutes, 20 minutes, then every hour: the times below are worked by hand from those."""

import pytest

from fieldapp.doctrine.times import show_clock
from fieldapp.journal.folder import DataFolder
from fieldapp.operations import (
    amendments,
    command_chain,
    contacts,
    deadlines,
    documents,
    issuing,
    statuses,
    teams,
    victims,
    work,
)
from fieldapp.operations.subjects import INCIDENT, Subject
from fieldapp.refusal import Refusal
from support import scene
from support.tablet import paris


def send(tablet, kind, subject, at):
    def issue(tx):
        issuing.issue(tx, documents.new(tx, f"sd-{kind}", subject, tx.at, {}))

    tablet.do(issue, at=at)
    return tablet.last_key


def clock(at):
    return at and show_clock(at, "Europe/Paris")


def owed(tablet, now="20:00"):
    return [(d.label, d.kind, clock(d.due)) for d in tablet.ask(deadlines.pending, paris(now))]


def late(tablet, subject):
    found = tablet.ask(deadlines.sent_late, subject)
    return [(each.kind, clock(each.due), clock(each.message.at)) for each in found]


def standing(tablet, team):
    return tablet.ask(teams.standing_of, tablet.get("team", team))


def timers(tablet, team):
    found = tablet.ask(contacts.timers, [standing(tablet, team)])[team]
    return clock(found.on_task), clock(found.heard)


@pytest.fixture
def site(tablet):
    tablet.clock.set("20:00")
    return Subject("worksite", scene.worksite(tablet, scene.sector(tablet)))


@pytest.fixture
def team(tablet, site):
    return scene.team(tablet)


def test_an_assignment_starts_the_clocks_and_each_message_moves_them(tablet, site, team):
    assert owed(tablet) == []
    tablet.do(work.assign, site.id, team, 3, at="09:00")
    assert owed(tablet) == [("A-1", "ambiance", "09:05"), ("A-1", "renseignement", "09:20")]
    send(tablet, "ambiance", site, "09:05")
    assert owed(tablet) == [("A-1", "renseignement", "09:20")]
    send(tablet, "renseignement", site, "09:26")
    send(tablet, "ambiance", site, "09:40")
    assert owed(tablet) == [("A-1", "renseignement", "10:26")]
    times = ("10:20", "10:21", "10:26", "10:27")
    states = [tablet.ask(deadlines.pending, paris(now))[0].state for now in times]
    assert states == ["waiting", "soon", "soon", "late"]
    assert late(tablet, site) == [("renseignement", "09:20", "09:26")]
    issues = tablet.ask(lambda state: state.find("issue"))
    assert [len(tablet.ask(deadlines.lateness, issue)) for issue in issues] == [0, 1, 0]
    tablet.do(work.complete, site.id, team, at="10:00")
    send(tablet, "renseignement", site, "11:00")
    assert owed(tablet) == []
    assert len(late(tablet, site)) == 1


def test_a_renseignement_settles_the_ambiance_until_it_is_undone(tablet, site, team):
    tablet.do(work.assign, site.id, team, 3, at="09:00")
    sent = send(tablet, "renseignement", site, "09:10")
    assert owed(tablet) == [("A-1", "renseignement", "10:10")]
    assert late(tablet, site) == [("ambiance", "09:05", "09:10")]
    tablet.do(amendments.retime, sent, paris("09:04"))
    assert (owed(tablet), late(tablet, site)) == ([("A-1", "renseignement", "10:04")], [])
    tablet.do(amendments.undo, sent)
    assert owed(tablet) == [("A-1", "ambiance", "09:05"), ("A-1", "renseignement", "09:20")]


def test_deadlines_survive_a_restart(tablet, site, team, tmp_path):
    tablet.do(work.assign, site.id, team, 3, at="09:00")
    tablet.folder.close()
    tablet.folder = DataFolder(tmp_path / "data", tablet.clock)
    tablet.store = tablet.folder.open(tablet.folder.current)
    assert owed(tablet)[0] == ("A-1", "ambiance", "09:05")


@pytest.mark.parametrize("departure", ["08:50", "09:01"])
def test_a_team_on_its_way_owes_nothing_before_status_2(tablet, site, team, departure):
    tablet.do(statuses.give, team, 1, at=departure)
    tablet.do(work.assign, site.id, team, 3, at="09:00")
    assert tablet.ask(deadlines.outlook) == ([], {site.id: "A-1"})
    tablet.do(statuses.give, team, 2, at="09:30")
    assert owed(tablet)[:2] == [("", "ambiance", "09:35"), ("A-1", "ambiance", "09:35")]


def test_a_message_stands_for_a_forgotten_status_2(tablet, site, team):
    tablet.do(statuses.give, team, 1, at="08:50")
    tablet.do(work.assign, site.id, team, 3, at="09:00")
    send(tablet, "ambiance", site, "09:30")
    assert owed(tablet) == [("A-1", "renseignement", "09:50")]


@pytest.mark.parametrize(
    ("relief", "first"),
    [("10:15", ("A-1", "renseignement", "10:04")), ("10:16", ("A-1", "ambiance", "10:21"))],
)
def test_only_a_long_break_makes_a_new_arrival(tablet, site, team, relief, first):
    tablet.do(work.assign, site.id, team, 3, at="09:00")
    send(tablet, "renseignement", site, "09:04")
    tablet.do(work.release, site.id, team, at="10:00")
    tablet.do(work.assign, site.id, scene.team(tablet, "SGP-2"), 3, at=relief)
    assert owed(tablet)[0] == first


def test_the_incident_owes_messages_until_every_unit_has_left(tablet, site, team):
    ambulance = scene.team(tablet, "VSAV 1", "vehicle", state="expected")
    for unit, at in ((ambulance, "09:00"), (team, "09:10"), (ambulance, "09:15")):
        tablet.do(statuses.give, unit, 2, at=at)
    arrivals = [(each["name"], clock(each["at"])) for each in tablet.ask(statuses.arrivals)]
    assert arrivals == [("VSAV 1", "09:00"), ("SGP-1", "09:10")]
    assert scene.counted(tablet, "teams.present.") == {"heavy": 1}
    send(tablet, "renseignement", INCIDENT, "09:18")
    tablet.do(statuses.give, team, 9, at="10:00")
    assert owed(tablet) == [("", "renseignement", "10:18")]
    tablet.do(statuses.give, ambulance, 5, at="10:05")
    assert owed(tablet) == []


def test_statuses_keep_the_state_in_step_but_take_no_team_off_a_worksite(tablet, site, team):
    seen = []
    for code in (1, 2, 3, 1, 2, 5, 8, 1, 2, 9):
        tablet.do(statuses.give, team, code)
        seen.append(standing(tablet, team).state)
    assert seen == ["expected", *["available"] * 5, "left", "expected", "available", "left"]
    tablet.do(amendments.undo, tablet.last_key)
    assert standing(tablet, team).state == "available"
    tablet.do(work.assign, site.id, team, 3)
    tablet.do(statuses.give, team, 9)
    assert (standing(tablet, team).state, standing(tablet, team).stated) == ("engaged", "available")
    with pytest.raises(Refusal, match="from 1 to 9, or 49"):
        tablet.do(statuses.give, team, 10)


def test_time_on_task_and_last_contact(tablet, site, team):
    assert timers(tablet, team) == (None, None)
    tablet.do(work.assign, site.id, team, 3, at="09:00")
    tablet.do(work.assign, site.id, team, 4, at="09:30")
    assert timers(tablet, team) == ("09:00", "09:30")
    location = scene.location(tablet, site.id, at="09:40", live=2)
    assert timers(tablet, team) == ("09:00", "09:40")
    send(tablet, "ambiance", site, "09:50")
    assert timers(tablet, team) == ("09:00", "09:50")
    tablet.do(work.assign, site.id, scene.team(tablet, "SGP-2"), 4, at="10:00")
    tablet.do(victims.mark, location, "extracted", at="10:10")
    assert timers(tablet, team) == ("09:00", "09:50"), "either team may have made that mark"
    tablet.do(contacts.made, team, at="10:20")
    assert timers(tablet, team) == ("09:00", "10:20")


def test_command_passes_from_one_call_sign_to_the_next(tablet):
    assert tablet.ask(command_chain.current) is None
    for call_sign in ("Groupe Nord", "groupe  nord", "Colonne 31"):
        tablet.do(command_chain.take, call_sign)
    assert [c["call_sign"] for c in tablet.ask(command_chain.history)] == [
        "Groupe Nord",
        "Colonne 31",
    ]
    tablet.do(amendments.undo, tablet.last_key)
    assert tablet.ask(command_chain.current)["call_sign"] == "Groupe Nord"
    for bad, reason in ((" ", "Give the call sign"), ("x" * 81, "80 characters")):
        with pytest.raises(Refusal, match=reason):
            tablet.do(command_chain.take, bad)
