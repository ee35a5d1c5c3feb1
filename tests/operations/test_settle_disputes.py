"""Two tablets disagree, and someone settles it. Counts are worked by hand from each story."""

import pytest

from fieldapp.journal import derive
from fieldapp.operations import (
    amendments,
    classification,
    disputes,
    log,
    periods,
    register,
    reports,
    sectors,
    sketches,
    victims,
    work,
    worksites,
)
from fieldapp.operations.sector_report import SectorReport
from fieldapp.refusal import Refusal
from support import scene
from support.scene import counted, exchange, read
from support.tablet import paris


class Pair:
    """Tablets `a` and `b`, which both know sector A, its worksite `site` and a team."""

    def __init__(self, a, b, sector, site, team):
        self.a, self.b, self.sector, self.site, self.team = a, b, sector, site, team

    def __iter__(self):
        return iter((self.a, self.b))

    def meet(self):
        exchange(self.a, self.b)
        assert scene.tables(self.a.store) == scene.tables(self.b.store)
        return titles(self.a)


@pytest.fixture
def two(tmp_path):
    a = scene.evening(tmp_path / "a")
    sector = scene.sector(a)
    known = sector, scene.worksite(a, sector), scene.team(a)
    with scene.second_tablet(a, tmp_path / "b") as b:
        pair = Pair(a, b, *known)
        yield pair
        pair.meet()
        before = scene.tables(a.store)
        with a.store.writing() as state:
            derive.rebuild(state)
        assert scene.tables(a.store) == before
    a.folder.close()


def titles(tablet):
    return [each.title for each in tablet.ask(disputes.every)]


def tap(tablet, label, beside=""):
    dispute = tablet.ask(disputes.every)[0]
    offered = [s.remedy for s in dispute.sides if s.remedy and beside in s.text]
    remedy = next(r for r in (*offered, *dispute.remedies) if r.label.startswith(label))
    tablet.do(disputes.settle, dispute.key, remedy.key, dispute.fingerprint)


def undo(tablet):
    tablet.do(amendments.undo, tablet.last_key)


def rescued(tablet):
    return counted(tablet, "victims.rescued.").get("overall", 0), len(
        tablet.ask(register.lines, "all")
    )


def test_a_count_is_shown_with_both_values_then_settled_and_undone(two):
    two.a.do(classification.classify, two.site, {"confirmed_live": 3}, at="10:00")
    two.b.do(classification.classify, two.site, {"confirmed_live": 1}, at="10:30")
    two.meet()
    (dispute,) = two.a.ask(disputes.every)
    assert sorted((s.text, s.author, s.at, s.shown) for s in dispute.sides) == [
        ("1", "Lt Roux", paris("10:30"), False),
        ("3", "Lt Roux", paris("10:00"), True),
    ]
    tap(two.a, "Keep", "1")
    assert (titles(two.a), read(two.a, two.site, "trapped")) == ([], 1)
    undo(two.a)
    assert (titles(two.a), read(two.a, two.site, "trapped")) == ([dispute.title], 3)


def test_a_settled_count_remembers_the_rescues_made_since(two):
    two.a.do(classification.classify, two.site, {"confirmed_live": 3}, at="10:00")
    two.a.do(
        victims.mark, scene.location(two.a, two.site, "10:05", live=1), "extracted", at="10:10"
    )
    two.b.do(classification.classify, two.site, {"confirmed_live": 0}, at="10:20")
    two.b.do(classification.classify, two.site, {"confirmed_live": 1}, at="10:30")
    two.meet()
    tap(two.a, "Keep", "3")
    assert read(two.a, two.site, "trapped", "rescued") == (2, 1)


def test_a_stale_tap_is_refused_and_two_different_answers_clash_again(two, tmp_path):
    with scene.second_tablet(two.a, tmp_path / "c") as c:
        for tablet, name in zip((*two, c), ("École", "Mairie", "Poste"), strict=True):
            tablet.do(worksites.change, two.site, {"name": name})
        two.meet()
        (seen,) = two.a.ask(disputes.every)
        exchange(two.a, c)
    with pytest.raises(Refusal, match="changed while it was on screen"):
        two.a.do(disputes.settle, seen.key, seen.sides[0].remedy.key, seen.fingerprint)
    two.meet()
    tap(two.a, "Keep", "École")
    tap(two.b, "Keep", "Poste")
    two.meet()
    assert {s.text for s in two.a.ask(disputes.every)[0].sides} == {"École", "Poste"}


def test_names_stay_out_of_the_log_and_bookkeeping_is_not_asked(two):
    line = two.a.do(register.add, two.site, {})
    sketch = two.a.do(sketches.create, two.site)
    two.meet()
    for tablet, name, pinned in ((two.a, "Zoé Quill", True), (two.b, "Zoé Quil", False)):
        tablet.do(register.change, line, {"names": name})
        tablet.do(worksites.pin, two.site, pinned)
        shape = {"z": len(name)} if pinned else None
        tablet.do(lambda tx, shape=shape: tx.update("sketch", sketch, {"shape.x": shape}))
    assert two.meet()[1:] == ["A-1 · Sketch 1 · A shape drawn"]
    tap(two.a, "Keep", "Quill")
    assert two.a.get("victim", line)["names"] == "Zoé Quill"
    assert "Zoé" not in str(two.a.ask(log.lines))


def test_merged_sectors_take_in_what_arrives_later(two):
    made = [scene.sector(tablet, "B") for tablet in two]
    assert two.meet() == ["Two sectors are called B"]
    tap(two.a, "The same sector")
    merge = two.a.last_key
    for sector in made:
        scene.worksite(two.b, sector)
    assert two.meet() == []
    assert counted(two.a, "worksites_", two.a.ask(sectors.named, "B")["id"]) == {"identified": 2}
    two.a.do(amendments.undo, merge)
    assert [counted(two.a, "worksites_", each) for each in made] == [{"identified": 1}] * 2


def test_a_relettered_sector_has_its_worksites_repainted(two):
    scene.sector(two.a, "B")
    site = scene.worksite(two.b, two.b.do(sectors.create, {"letter": "B", "name": "Port"}))
    two.meet()
    tap(two.a, "Call it C", "Port")
    assert read(two.a, site, "code", "repaint", "aliases") == ("C-1", True, ["B-1"])
    undo(two.a)
    assert read(two.a, site, "code") == "B-1"


def test_one_team_typed_twice_is_counted_once_unless_another_tablet_says_otherwise(two):
    for tablet in two:
        scene.team(tablet, "SDIS 26", "medium")
    assert two.meet() == ["Two teams are called SDIS 26"]
    tap(two.a, "The same team")
    assert counted(two.a, "teams.present.")["medium"] == 1
    tap(two.b, "Call it SDIS 26 (2)")
    assert two.meet() == ["Two tablets settled one question differently"]
    assert counted(two.a, "teams.present.")["medium"] == 2
    tap(two.a, "Keep", "merged")
    assert (two.meet(), counted(two.b, "teams.present.")["medium"]) == ([], 1)


@pytest.mark.parametrize(
    ("answer", "trapped", "dead"),
    [("Same place, same", 3, 1), ("Same place, other", 5, 2), ("Two places", 5, 2)],
)
def test_two_locations_with_one_number(two, answer, trapped, dead):
    scene.location(two.a, two.site, "10:00", live=2, dead=1)
    scene.location(two.b, two.site, "10:10", live=3, dead=1)
    assert two.meet() == ["A-1 has two locations V1"]
    tap(two.a, answer)
    assert (titles(two.a), read(two.a, two.site, "trapped")) == ([], trapped)
    assert counted(two.a, "victims.dead.")["overall"] == dead
    undo(two.a)
    assert read(two.a, two.site, "trapped", "dead") == (5, 2)


@pytest.mark.parametrize(
    ("live", "answers", "out", "trapped"),
    [
        (1, ["Recorded twice"], 1, 0),
        (1, ["There were more", "Two people"], 2, 0),
        (2, ["Same person"], 1, 1),
        (2, ["Two people"], 2, 0),
    ],
)
def test_one_rescue_on_each_tablet_settled_alike_on_both(two, live, answers, out, trapped):
    place = scene.location(two.a, two.site, "10:00", live=live)
    two.meet()
    two.a.do(victims.mark, place, "extracted", at="11:00")
    (line,) = two.b.do(victims.mark, place, "extracted", at="11:05")
    two.b.do(register.change, line, {"triage": "ua"})
    two.meet()
    for tablet in two:
        for answer in answers:
            tap(tablet, answer)
    assert two.meet() == []
    assert (rescued(two.a), read(two.a, two.site, "trapped")) == ((out, out), trapped)
    assert two.a.ask(register.totals, "all").ua == 1


def test_one_body_removed_from_two_places_is_one_death(two):
    for tablet in two:
        tablet.do(victims.mark, scene.location(tablet, two.site, "10:00", dead=1), "removed")
    two.meet()
    tap(two.a, "Two places")
    tap(two.a, "Same person")
    assert (read(two.a, two.site, "dead"), two.a.ask(register.totals, "all").dcd) == (1, 1)
    undo(two.a)
    assert (read(two.a, two.site, "dead"), two.a.ask(register.totals, "all").dcd) == (2, 2)


@pytest.mark.parametrize("alarm", ["possible", "missing"])
def test_a_closing_does_not_hold_against_what_it_could_not_see(two, alarm):
    if alarm == "possible":
        scene.location(two.b, two.site, "10:00")
    else:
        two.b.do(classification.classify, two.site, {"missing": 2}, at="10:00")
    two.a.do(work.close, two.site, at="11:00")
    assert two.meet() == ["A-1 was closed without knowing this"]
    assert read(two.a, two.site, "state") == "waiting"
    tap(two.a, "Keep searching")
    assert (titles(two.a), read(two.a, two.site, "state")) == ([], "waiting")
    two.b.clock.set("20:05")
    tap(two.b, "Nobody is left")
    assert (titles(two.b), read(two.b, two.site, "state")) == ([], "finished")
    assert two.meet() == ["A-1 was closed without knowing this"]


def test_a_team_in_two_places(two):
    other = scene.worksite(two.b, two.sector)
    two.a.do(work.assign, two.site, two.team, 3, at="10:00")
    two.b.do(work.assign, other, two.team, 3, at="10:10")
    assert two.meet() == ["SGP-1 is at work in two places"]
    tap(two.a, "It is split")
    assert titles(two.a) == []
    undo(two.a)
    tap(two.a, "It is here", "A-2")
    assert [read(two.a, each, "state") for each in (two.site, other)] == ["waiting", "active"]


def test_overlapping_periods(two):
    two.a.do(periods.create, {"start": paris("08:00"), "end": paris("20:00")})
    two.b.do(periods.create, {"start": paris("14:00"), "end": paris("22:00")})
    two.meet()

    def spans():
        return [(p["number"], p["start"], p["end"]) for p in two.a.ask(periods.every)]

    tap(two.a, "Keep both")
    assert spans() == [(1, paris("08:00"), paris("14:00")), (2, paris("14:00"), paris("22:00"))]
    undo(two.a)
    tap(two.a, "Keep only", "22:00")
    assert spans() == [(1, paris("14:00"), paris("22:00"))]


def test_reports_with_one_number_or_touched_by_late_entries(two):
    for tablet in two:
        tablet.do(reports.issue, SectorReport(two.sector), scene.period(end="12:00")._asdict())
    assert two.meet() == ["Issued twice under one number: Sector A, no. 1"]
    tap(two.a, "Noted")
    scene.location(two.b, two.site, "13:00", dead=1)
    assert two.meet() == []
    scene.location(two.b, two.site, "11:00", dead=1)
    assert two.meet() == ["A report is out of date: Sector A, no. 1"] * 2
    tap(two.a, "Leave it")
    assert len(titles(two.a)) == 1
