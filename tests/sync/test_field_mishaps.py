"""What users of other field tools have reported, and what random play found, as short stories."""

import pytest

from fieldapp import backups
from fieldapp.doctrine.photos import Photo
from fieldapp.journal import check
from fieldapp.operations import (
    amendments,
    disputes,
    merging,
    photos,
    register,
    reports,
    tablets,
    victims,
    worksites,
    zones,
)
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.sync import core
from support import fleet, scene
from support.pictures import picture
from support.scene import bodies, read, tables


@pytest.fixture
def site(tablet):
    tablet.clock.set("20:00")
    return scene.worksite(tablet, scene.sector(tablet))


@pytest.fixture
def other(tablet, site, tmp_path):
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        yield other


def meet(one, other):
    fleet.send(one, other)
    fleet.send(other, one)
    assert tables(one.store) == tables(other.store)
    assert one.ask(check.faults) == []


def sides(tablet):
    return [[side.text for side in each.sides] for each in tablet.ask(disputes.every)]


def test_edit_2_arrives_then_edit_1_then_the_creation(tablet, other):
    new = scene.worksite(tablet, name="Halle")
    tablet.do(worksites.change, new, {"name": "École", "address": "2 rue Haute"})
    tablet.do(worksites.change, new, {"name": "Mairie"})
    for body in reversed(bodies(tablet)):
        core.take(other.store, [body])
    assert read(other, new, "name", "address") == ("Mairie", "2 rue Haute")
    assert tables(other.store) == tables(tablet.store)


def test_two_tablets_edit_one_worksite_and_only_the_real_clash_is_shown(tablet, other, site):
    tablet.do(worksites.change, site, {"name": "Mairie", "address": "2 rue Haute"})
    other.do(worksites.change, site, {"name": "École", "limits": "La cour"})
    meet(tablet, other)
    assert read(other, site, "address", "limits") == ("2 rue Haute", "La cour")
    assert list(map(sorted, sides(other))) == [["Mairie", "École"]]


def test_the_next_transfer_finishes_one_that_was_cut(tablet, other):
    for _each in range(4):
        scene.worksite(tablet)
    assert [fleet.send(tablet, other, limit) for limit in (1, None, None)] == [1, 3, 0]
    assert tables(other.store) == tables(tablet.store)


def test_photos_from_two_tablets_are_awaited_then_both_kept(tablet, other, site):
    def awaited():
        return sorted(each["awaited"] for each in other.ask(photos.of, site))

    tablet.do(photos.add, site, [Photo(picture("red"))])
    other.do(photos.add, site, [Photo(picture("blue"))])
    core.take(other.store, bodies(tablet))
    assert awaited() == [False, True]
    meet(tablet, other)
    assert awaited() == [False, False]


def test_two_first_victims_of_one_worksite_are_both_kept_and_flagged(tablet, other, site):
    tablet.do(register.add, site, {"names": "Ana Vial"})
    other.do(register.add, site, {"names": "Léo Brun"})
    meet(tablet, other)
    lines = other.ask(register.lines, "all")
    assert {(v["number"], v["names"]) for v in lines} == {(1, "Ana Vial"), (1, "Léo Brun")}
    assert other.ask(disputes.count, site) == 1


def test_work_goes_on_in_a_copied_data_folder(tablet, site, tmp_path):
    copy = fleet.cloned(tablet, tmp_path / "copy")
    scene.location(tablet, site, live=1)
    scene.location(copy, site, live=2)
    meet(tablet, copy)
    assert read(copy, site, "trapped") == 3
    copy.folder.close()


def test_work_goes_on_after_an_old_backup_is_restored(tablet, other, site, tmp_path):
    backups.write(tablet.store, tmp_path / "old")
    scene.location(tablet, site, live=1)
    fleet.send(tablet, other)
    fleet.set_back(tablet, tmp_path / "old")
    tablet.store = tablet.folder.open(tablet.folder.current)
    assert read(tablet, site, "trapped") == 0
    scene.location(tablet, site, live=2)
    meet(tablet, other)
    assert read(tablet, site, "trapped") == 3


@pytest.mark.parametrize(
    ("create", "about", "heading"),
    [
        (scene.sector, SectorReport, "Sector B, no. 1"),
        (lambda tablet: scene.worksite(tablet, tablet.ask(_first)), WorksiteReport, "A-2, no. 1"),
    ],
)
def test_a_report_that_arrives_before_its_subject_can_be_read(
    tablet, other, create, about, heading
):
    document = tablet.do(reports.issue, about(create(tablet)), scene.period()._asdict())
    core.take(other.store, bodies(tablet)[-1:])
    issued = other.ask(reports.status, other.get("document", document))
    assert (issued.outdated, other.ask(reports.heading, issued.document)) == (True, heading)


def _first(state):
    return state.find("sector")[0]["id"]


def test_a_sub_site_follows_a_merge_into_a_worksite_with_no_sector(tablet, other, site):
    """Records that arrive together are derived in the order of their ids: the sub-site first."""
    part = scene.worksite(tablet, parent=site)
    kept = scene.worksite(tablet)
    while kept < part:
        part, kept = scene.worksite(tablet, parent=site), scene.worksite(tablet)
    tablet.do(merging.merge, kept, site)
    meet(tablet, other)
    assert read(other, part, "parent", "sector") == (kept, None)


def test_a_worksite_undone_while_a_victim_was_marked_on_it_comes_back_in_one_tap(tablet, other):
    new = scene.worksite(tablet)
    fleet.send(tablet, other)
    tablet.do(amendments.undo, tablet.last_key)
    scene.location(other, new, live=2)
    meet(tablet, other)
    [dispute] = tablet.ask(disputes.every)
    assert dispute.rank == disputes.LIVES
    tablet.do(disputes.settle, dispute.key, "restore")
    meet(tablet, other)
    assert (read(other, new, "trapped"), other.ask(disputes.every)) == (2, [])


def test_a_victim_keeps_a_v_when_places_are_joined_and_then_worksites_merged(tablet, other, site):
    def shown():
        return [each.mark.live for each in tablet.ask(victims.locations, kept)]

    kept = scene.worksite(tablet)
    ours = scene.location(tablet, kept, live=1)
    for each in (tablet, other):
        scene.location(each, site, live=2)
    meet(tablet, other)
    [dispute] = tablet.ask(disputes.every)
    tablet.do(disputes.settle, dispute.key, "added")
    [theirs] = tablet.ask(victims.locations, site)
    tablet.do(merging.merge, kept, site, {theirs.record["id"]: ours})
    merged = tablet.last_key
    meet(tablet, other)
    assert sum(shown()) == read(tablet, kept, "trapped") >= 4
    tablet.do(amendments.undo, merged)
    meet(tablet, other)
    assert (shown(), read(tablet, site, "trapped")) == ([1], 4)


@pytest.mark.parametrize("crossed", [False, True])
def test_two_places_joined_both_by_a_merge_and_by_a_settling_leave_one_v(
    tablet, other, site, crossed
):
    twin = scene.worksite(tablet)
    ours, theirs = (scene.location(tablet, each, live=1) for each in (site, twin))
    meet(tablet, other)
    tablet.do(merging.merge, site, twin, {theirs: ours})
    spare, kept = (ours, theirs) if crossed else (theirs, ours)
    other.do(lambda tx: tx.write("location", spare, {"same_as": kept}))
    meet(tablet, other)
    [shown] = tablet.ask(victims.locations, site)
    assert shown.mark.live == read(tablet, site, "trapped") > 0


def test_a_sub_sector_made_while_its_sector_was_given_another_letter(tablet, other):
    a = tablet.ask(_first)
    part = scene.sector(other, parent=a)
    tablet.do(lambda tx: tx.update("sector", a, {"letter": "C"}))
    meet(tablet, other)
    assert tablet.ask(zones.advice).keys() == {a, part, "incident"}


def test_a_change_from_the_year_2000_wins_and_the_clock_is_flagged(tablet, other, site):
    tablet.do(worksites.change, site, {"name": "Mairie"})
    other.clock.set("2000-01-01 00:00")
    for each in (tablet, other):
        tablets.enrol(each.store)
    meet(tablet, other)
    other.do(worksites.change, site, {"name": "École"})
    meet(tablet, other)
    assert read(tablet, site, "name") == "École"
    core.take(tablet.store, heard=tablets.heard(other.store))
    assert any("clock" in each.title for each in tablet.ask(disputes.every))
