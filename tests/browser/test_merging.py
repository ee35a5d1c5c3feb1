"""Two tablets meet again: a chief settles a clash, merges a building named twice, and reports."""

from fieldapp.operations import classification, victims, work, worksites
from support import scene
from support.browser import PHONE


def figures(screen, field):
    return [int(n) for n in screen.page.locator(f"#v-{field} .traced").all_inner_texts()]


def search(tablet, sector, name, missing, hazard, out):
    """The school, where two are found alive and one is brought out."""
    school = scene.worksite(tablet, sector, name=name, address="3 rue des Lilas")
    facts = {"missing": missing, "hazards": [hazard]}
    tablet.do(classification.classify, school, facts, at="09:00")
    place = scene.location(tablet, school, at="10:00", live=2, place="Cellar")
    tablet.do(victims.mark, place, "extracted", at=out)
    return school


def test_a_clash_and_a_duplicate_are_settled_and_the_report_adds_up(
    tablet, tmp_path, clocked, browse
):
    tablet.clock.set("20:00")
    sector, team = scene.sector(tablet, "A"), scene.team(tablet)
    hall = scene.worksite(tablet, sector, name="Hall")
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        tablet.do(worksites.change, hall, {"name": "Town hall"})
        other.do(worksites.change, hall, {"name": "Market hall"})
        ours = search(tablet, sector, "School", 4, "gas", "11:00")
        theirs = search(other, sector, "Nursery school", 3, "water", "11:05")
        other.do(work.assign, theirs, team, 3, at="11:30")
        scene.location(other, theirs, at="12:00", dead=1, place="Stairs")
        scene.exchange(tablet, other)
    first = min((ours, theirs), key=lambda w: (scene.read(tablet, w, "clock"), w))

    screen = browse(clocked, PHONE)
    screen.go("settle")
    screen.sees("Two worksites have the code A-2")
    screen.tap(screen.page.locator(".side", has_text="Town hall").get_by_role("button"))
    screen.tap("Compare and merge")
    if first != ours:
        screen.tap("Keep the other one")
    screen.tap("Same as V1 · Cellar · L-1")
    screen.tap("Merge into A-2")
    # Of at most 4 missing, one is out and one is dead: 2 remain, of whom one is known alive.
    shown = screen.page.locator("#victims .figure strong").all_inner_texts()
    assert shown == ["1", "2", "1", "1"]
    screen.go(f"worksites/{theirs}")
    assert screen.page.url.endswith(ours)
    screen.go("settle")
    screen.sees("Nothing to settle.")
    assert scene.read(tablet, hall, "name") == "Town hall"

    screen.go(f"reports/sector/{sector}")
    screen.tap("Issue the report")
    assert figures(screen, "worksites_identified") == [2]
    # The school is active at level 3, and the hall is waiting.
    assert figures(screen, "worksites") == [1, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0]
    assert figures(screen, "victims") == [1, 1, 1, 1]
