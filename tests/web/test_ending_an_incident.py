import sqlite3
from pathlib import Path

import pytest

from fieldapp import backups
from fieldapp.journal import check
from fieldapp.journal.transaction import Submission, is_closed
from fieldapp.operations import deadlines, ending, register, victims
from fieldapp.refusal import Closed, NotFound
from support import scene


def test_closing_warns_locks_and_can_be_reversed(on_site, tablet):
    [site] = tablet.ask(lambda state: state.find("worksite"))
    saved = on_site.go("teams/new").form(name="SGP-2", team_class="Heavy")
    on_site.send(saved)
    queued = on_site.go("teams/new").form(name="SGP-3", team_class="Heavy")
    stale = on_site.go("settings").follow("Close, archive").form("Close it all the same")
    tablet.do(victims.add_location, site["id"], {"live": 2})
    assert "changed" in on_site.send(stale, 422).text()
    assert on_site.go("ending").texts("#unfinished p") == [
        "2 live victims are still trapped.",
        "On 1 worksite, the number of missing people is unknown.",
    ]
    assert on_site.submit("Close it all the same").confirmation == "Incident closed."
    for tab in ("worksites", "map", "victims"):
        assert on_site.open(f"/{tab}").text("#closed") == "This incident is closed: read-only."
    assert "Reopen it" in on_site.send(queued, 423).text()
    assert on_site.value("name") == "SGP-3"
    assert on_site.send(queued, 423, headers={"X-Outbox": "1"}).response.json["state"] == "waiting"
    on_site.send(saved)
    on_site.go("ending").submit("Reopen").send(queued)
    teams = tablet.ask(lambda state: state.find("team"))
    assert [each["name"] for each in teams] == ["SGP-1", "SGP-2", "SGP-3"]


def test_with_nothing_left_there_is_no_warning(visitor):
    assert visitor.go("ending").texts("#unfinished") == []
    assert visitor.submit("Close the incident").confirmation == "Incident closed."


def test_the_warning_never_takes_an_unknown_count_for_nobody(on_site):
    warning = on_site.another().go("ending")
    assert warning.text("#unfinished") == "On 1 worksite, the number of missing people is unknown."
    on_site.follow("Classify").submit(missing=5, confirmed_live=2)
    assert warning.reload().texts("#unfinished p") == [
        "2 live victims are still trapped.",
        "3 other people are still missing.",
    ]


def test_a_closed_incident_still_receives_and_open_wins(tablet, tmp_path):
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        tablet.do(ending.close)
        scene.team(other)
        other.do(ending.close)
        other.do(ending.reopen)
        for _round in range(3):  # the closing is now the latest entry of all
            tablet.do(ending.reopen)
            tablet.do(ending.close)
        with pytest.raises(Closed):
            scene.sector(tablet)
        scene.exchange(tablet, other)
        assert [each.ask(is_closed) for each in (tablet, other)] == [False, False]
        assert len(tablet.ask(lambda state: state.find("team"))) == 1


def test_deadlines_stop(visitor, tablet):
    visitor.open("/incidents").submit("Open the demo")
    tablet.store = tablet.folder.open(tablet.folder.current)
    assert tablet.ask(deadlines.outlook).owed
    assert "teams are still on a worksite" in visitor.go("ending").text("#unfinished")
    visitor.submit("Close it all the same")
    assert tablet.ask(deadlines.outlook).owed == []


def test_deleting_asks_for_the_name_and_leaves_nothing(on_site, tablet, tmp_path):
    [site] = tablet.ask(lambda state: state.find("worksite"))
    tablet.do(register.add, site["id"], {"names": "Zorglub"})
    backups.copy_changed(tablet.folder)
    old_tab = on_site.go("teams/new").form(name="SGP-2", team_class="Heavy")
    page = on_site.go("ending").follow("Delete…").address
    (tmp_path / "kept").write_bytes(on_site.follow("Download a backup first").response.data)
    assert on_site.open(page).refused(name="Esai") == {"name": "To delete it, type its name: Essai"}
    assert on_site.submit(name="essai").title == "Incident deleted"
    assert "was deleted from this tablet" in on_site.send(old_tab, 404).text()
    with pytest.raises(NotFound):
        tablet.store.submit(Submission(), ending.close)
    left = [each for each in tablet.folder.path.rglob("*") if each.is_file()]
    assert [each for each in left if "sqlite" in each.name or b"Zorglub" in each.read_bytes()] == []
    assert on_site.open("/").path == "/incidents"
    kept = sqlite3.connect(tmp_path / "kept")
    assert kept.execute("SELECT search FROM victims").fetchall() == [("zorglub",)]
    kept.close()


def test_a_file_that_cannot_be_removed_stays_whole(on_site, tablet, monkeypatch):
    def held(path, missing_ok):
        raise PermissionError

    on_site.go("ending").follow("Delete…")
    with monkeypatch.context() as windows:
        windows.setattr(Path, "unlink", held)
        assert "nothing was deleted" in on_site.refused(name="Essai")[""]
    assert "A-1" in on_site.open("/").text()
    assert tablet.ask(check.faults) == []
