"""Number ranges, freshness and wrong clocks, once an incident is on several tablets."""

import json
import shutil
from contextlib import ExitStack

import pytest

from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import Submission
from fieldapp.operations import (
    amendments,
    clocks,
    disputes,
    freshness,
    ranges,
    reports,
    tablet_ranges,
    tablets,
)
from fieldapp.operations.sector_report import SectorReport
from fieldapp.web.app import create_app
from support import scene
from support.tablet import paris
from support.visitor import Visitor


@pytest.fixture
def fleet(tmp_path, monkeypatch):
    """At 20:00: the post (1–100), with A-1; north (101–150) and south (151–200); sector A."""
    monkeypatch.setattr(tablet_ranges, "CHOICES", 1)
    post = scene.evening(tmp_path / "post")
    sector = scene.sector(post)
    scene.worksite(post, sector)
    tablets.enrol(post.store)
    with ExitStack() as stack:
        others = []
        for name in ("north", "south"):
            other = stack.enter_context(scene.second_tablet(post, tmp_path / name))
            tablets.enrol(other.store)
            other.do(tablets.change, other.folder.device, {"name": name})
            scene.exchange(post, other)
            others.append(other)
        yield post, *others, sector
    post.folder.close()


def parcel(sender):
    return json.loads(json.dumps(tablets.heard(sender.store))), scene.bodies(sender)


def deliver(sent, receiver):
    receiver.store.receive(sent[1])
    tablets.hear(receiver.store, sent[0])


def code(tablet, sector):
    return scene.read(tablet, scene.worksite(tablet, sector), "code")


def fresh(tablet, scope):
    return tablet.ask(freshness.by_scope, tablet.folder.device, tablet.clock.now)[scope]


def titles(tablet):
    return [each.title for each in tablet.ask(disputes.every)]


def at(text, *fleet):
    for tablet in fleet:
        tablet.clock.set(text)


def test_cut_off_tablets_and_their_browsers_use_their_own_numbers(fleet):
    post, north, south, a = fleet
    assert [code(it, a) for it in (post, north, south, north)] == ["A-2", "A-101", "A-151", "A-102"]
    south.do(ranges.top_up, "phone")
    assert south.ask(ranges.free, "phone") == list(range(181, 201))


def test_running_out_takes_another_range_which_an_undo_does_not_give_back(fleet):
    _post, _north, south, a = fleet
    south.do(tablet_ranges.assign, south.folder.device, 700, 701, "south")
    assert [code(south, a) for _ in range(3)] == ["A-700", "A-701", "A-201"]
    south.do(amendments.undo, south.last_key)
    assert code(south, a) == "A-202"


def test_a_clone_is_another_tablet_and_an_overlap_is_flagged_then_mended(fleet, tmp_path):
    post, _north, _south, _a = fleet
    for name in ("one", "two"):
        shutil.copytree(post.folder.path, tmp_path / name)
    clones = [DataFolder(tmp_path / name, post.clock) for name in ("one", "two")]
    assert len({it.device for it in (*clones, post.folder, DataFolder(post.folder.path))}) == 3
    stores = [it.open(it.current) for it in clones]

    def gather():
        for store in stores:
            store.receive(scene.bodies(post))
            tablets.enrol(store)
        for store in stores:
            with store.reading() as state:
                post.store.receive(body for (body,) in state.rows("SELECT body FROM journal"))

    gather()
    assert titles(post) == ["Two tablets took the same worksite numbers"]
    gather()
    assert titles(post) == []
    held = [str(it) for it in post.ask(tablet_ranges.every)]
    assert held == ["1–100", "101–150", "151–200", "201–250", "251–300"]
    for clone in clones:
        clone.close()


def test_news_through_a_third_tablet_keeps_its_age_and_waits_for_its_entries(fleet):
    post, north, south, a = fleet
    code(north, a)
    deliver(parcel(north), south)
    at("20:45", post, north, south)
    heard, bodies = parcel(south)
    tablets.hear(post.store, heard)
    assert fresh(post, "all").as_of is None
    post.store.receive(bodies)
    assert fresh(post, a)[:3] == ("north", paris("20:00"), 45 * 60)
    assert fresh(post, a).stale
    deliver(parcel(north), post)
    deliver((heard, bodies), post)
    assert (fresh(post, a).as_of, fresh(post, a).stale, titles(post)) == (paris("20:45"), False, [])


def test_a_fast_clock_never_makes_figures_fresh(fleet):
    post, north, _south, a = fleet
    at("22:00", north)
    code(north, a)
    deliver(parcel(north), post)
    assert titles(post) == ["north: wrong clock"]
    at("22:30", north)
    slow = parcel(north)
    at("22:30", post)
    deliver(slow, post)
    assert (fresh(post, a).as_of, titles(post)) == (None, ["north: wrong clock"])
    at("22:40", post, north)
    deliver(parcel(post), north)
    deliver(parcel(north), post)
    assert (fresh(post, a).as_of, titles(post), titles(north)) == (paris("22:40"), [], [])


def test_a_link_measures_a_clock_and_dates_its_news_rightly(fleet):
    post, north, _south, a = fleet
    at("23:00", north)
    code(north, a)
    tablets.saw_clock(post.store, north.folder.device, north.clock.now)
    deliver(parcel(north), post)
    assert fresh(post, a).as_of == paris("20:00")
    assert post.ask(clocks.off)[north.folder.device].sentence == "Its clock is ahead by 3 h 00."
    tablets.saw_clock(post.store, north.folder.device, post.clock.now)
    assert titles(post) == []


def test_entries_written_before_their_causes_are_flagged_until_acknowledged(fleet):
    post, north, _south, a = fleet
    at("2000-01-01 00:00", north)
    north.do(tablets.change, north.folder.device, {"sectors": [a]})
    deliver((None, scene.bodies(north)), post)
    assert titles(post) == ["north: wrong clock"]
    post.do(disputes.settle, f"clock/{north.folder.device}", "noted")
    deliver(parcel(north), post)
    assert titles(post) == []
    assert fresh(post, a).stale


@pytest.mark.parametrize(
    "heard", [[], {"stamps": 3}, {"from": [], "stamps": {"x": {"at": "1", "wrote": {}}}}]
)
def test_malformed_news_is_left_out(fleet, heard):
    tablets.hear(fleet[0].store, heard)
    assert fresh(fleet[0], "all").as_of is None


def test_a_report_freezes_its_freshness_and_later_news_does_not_outdate_it(fleet):
    post, north, _south, a = fleet
    code(north, a)
    deliver(parcel(north), post)
    at("21:00", post, north)
    issued = post.do(reports.issue, SectorReport(a), scene.period()._asdict())
    deliver(parcel(north), post)
    page = Visitor(create_app(post.folder)).go(f"reports/{issued}")
    assert "⚠ Sector A: as of 20:00, 1 h 00 old (north)" in page.text()
    assert not post.ask(reports.status, post.get("document", issued)).outdated
    assert page.go("command").texts(".sectors .fresh") == [
        "as of 21:00, 0 min old",
        "no dated news",
    ]


def test_the_page_sets_names_sectors_and_ranges(fleet):
    post, north, south, a = fleet
    page = Visitor(create_app(post.folder)).go(f"tablets/{north.folder.device}")
    page.submit(name="<b>Nord</b>", sectors=[a])
    page.go(f"tablets/{north.folder.device}/numbers")
    assert page.refused(first=140, last=160) == {
        "first": "Numbers 151–200 belong to another tablet."
    }
    page.submit(first=300, last=399)
    assert "<b>Nord</b> no dated news Sectors it runs A Worksite numbers 300–399" in page.text()
    scene.exchange(post, north)
    assert code(north, a) == "A-300"
    for other in (north, south):
        post.store.submit(Submission(), lambda tx, it=other: tablets.retire(tx, it.folder.device))
    assert page.go("command").texts(".fresh") == []


def test_a_tablet_that_nobody_has_joined_shows_nothing(tablet):
    tablets.enrol(tablet.store)
    assert code(tablet, scene.sector(tablet)) == "A-1"
    page = Visitor(create_app(tablet.folder))
    assert page.go("command").texts(".fresh") + page.go("tablets").texts(".tablet") == []
