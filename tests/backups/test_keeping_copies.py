import sqlite3
import subprocess
from contextlib import closing
from urllib.request import urlopen

import pytest

from fieldapp import backups
from fieldapp.backups import places, rotation
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import Submission
from fieldapp.operations import incidents
from fieldapp.refusal import Refusal, StorageFailure
from fieldapp.web.app import create_app
from support.command import Command
from support.visitor import Visitor


def rename(tablet, name):
    tablet.do(incidents.change, {"name": name})


def held(tablet):
    return rotation.copies(places.tablet(tablet.folder), tablet.folder.current)


def name_in(folder):
    with folder.open(folder.current).reading() as state:
        return state.incident["name"]


def sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


@pytest.fixture
def saved(tablet, tmp_path):
    """A backup of two entries and one attachment."""
    rename(tablet, "Séisme")
    tablet.do(lambda tx: tx.put_blob(b"photo" * 60_000))
    backups.write(tablet.store, tmp_path / "saved.sqlite")
    return tmp_path / "saved.sqlite"


def test_only_changes_are_copied_and_old_copies_thin_out(tablet):
    for hour in ("08", "09"):
        for minute in range(0, 60, 10):
            tablet.clock.set(f"{hour}:{minute:02}")
            rename(tablet, f"{hour}:{minute}")
            backups.copy_changed(tablet.folder)
            backups.copy_changed(tablet.folder)
    assert [each.serial for each in held(tablet)] == [12, 11, 10, 9, 8, 7, 1]
    assert {each.path.stat().st_mode & 0o777 for each in held(tablet)} == {0o600}
    tablet.clock.set("2000-01-01 00:00")
    rename(tablet, "Wrong clock")
    backups.copy_changed(tablet.folder)
    assert held(tablet)[0].serial == 13
    assert {each.serial for each in rotation.worth_keeping(held(tablet), room=0)} == {13, 12}


def test_a_copy_neither_waits_for_a_save_nor_takes_half_of_it(tablet, tmp_path):
    with tablet.store.writing():
        rename(tablet, "Unfinished")
        backups.copy_changed(tablet.folder)
    assert [each.entries for each in held(tablet)] == [1]


def test_a_damaged_incident_never_displaces_a_good_copy(tablet):
    backups.copy_changed(tablet.folder)
    rename(tablet, "Later")
    sql(tablet.store.path, "INSERT INTO blobs VALUES ('00', 'altered')")
    backups.copy_changed(tablet.folder)
    (good,) = held(tablet)
    assert list(good.path.parent.iterdir()) == [good.path]
    assert "is damaged" in backups.failures(tablet.folder)["tablet"].message


def test_a_pulled_key_is_announced_and_its_mount_point_left_empty(tablet, tmp_path):
    key, pocket = tmp_path / "key", tmp_path / "pocket"
    visitor = Visitor(create_app(tablet.folder)).open("/").follow("Backups")
    assert "no such folder" in visitor.refused("Use this folder", path=str(key))["path"]
    key.mkdir()
    assert visitor.submit("Use this folder", path=str(key)).texts(".tag") == ["Up to date"] * 2
    key.rename(pocket)
    key.mkdir()
    tablet.clock.set("08:05")
    assert "USB key is unplugged" in visitor.submit("Copy now").text(".notice.danger")
    assert list(key.iterdir()) == []
    assert "not reaching" in visitor.open("/").text("#copies-fail")
    assert "Last copy: 5 minutes ago" in visitor.text(".menu")
    assert backups.forget(tablet.folder, tablet.folder.current) == [key / "fieldapp-backups"]
    assert held(tablet) == []
    key.rmdir()
    pocket.rename(key)
    backups.copy_changed(tablet.folder)
    assert not visitor.reload().text("#copies-fail")
    places.choose(tablet.folder, "")
    assert backups.forget(tablet.folder, tablet.folder.current) == []
    assert list(key.rglob("*.sqlite")) == []


def test_a_full_disk_spoils_neither_the_last_backup_nor_the_tablet(tablet, saved, tmp_path):
    resource = pytest.importorskip("resource")

    def cramped(data, *words):
        return subprocess.run(
            Command(data).argv(*words),
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000)),
        )

    before = saved.read_bytes()
    for data, command in ((tablet.folder.path, "backup"), (tmp_path / "new", "restore")):
        result = cramped(data, command, saved)
        assert (result.returncode, result.stderr.count("\n")) == (1, 1), result.stderr
        assert "the disk is full" in result.stderr
    assert saved.read_bytes() == before
    assert not list(tmp_path.rglob("*.part*"))
    assert DataFolder(tmp_path / "new").incident_ids() == []


@pytest.mark.parametrize(
    ("pragma", "cause"), [("max_page_count = 1", "disk is full"), ("query_only = 1", "read-only")]
)
def test_a_save_that_cannot_be_written_says_why_and_loses_nothing(tablet, pragma, cause):
    rename(tablet, "Acknowledged")
    tablet.ask(lambda state: state.rows(f"PRAGMA {pragma}"))
    with pytest.raises(StorageFailure, match=cause):
        tablet.do(lambda tx: tx.put_blob(bytes(10**6)))
    assert name_in(tablet.folder) == "Acknowledged"


def test_restoring_keeps_newer_work_and_does_not_replay_a_submission(tablet, saved, tmp_path):
    queued = Submission()
    tablet.store.submit(queued, lambda tx: incidents.change(tx, {"name": "Newer"}))
    command = Command(tablet.folder.path)
    assert "did not have: 1." in command("restore", saved).stderr
    assert name_in(tablet.folder) == "Newer"
    other = Command(tmp_path / "other")
    assert "Entries added: 2. Attachments added: 1." in other("restore", saved).stderr
    command("backup", saved)
    assert "Entries added: 1. Attachments added: 0." in other("restore", saved).stderr
    with closing(DataFolder(other.data)) as folder:
        folder.open(folder.current).submit(queued, lambda tx: pytest.fail("applied twice"))
    other("check")
    assert "among the incident files" in command.refused("backup", tablet.store.path)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("PRAGMA user_version = 99", "newer fieldapp"),
        ("UPDATE blobs SET content = 7", "has been altered"),
        ("DROP TRIGGER journal_no_update; UPDATE journal SET body = body || ' '", "altered"),
        ("DROP TABLE blobs; CREATE VIEW blobs AS SELECT 1 hash, 2 content", "not a fieldapp"),
        (lambda content: content[:50_000], "is damaged"),
        (lambda content: b"", "not a fieldapp backup"),
    ],
)
def test_a_bad_file_is_refused_untouched(saved, tmp_path, change, said):
    if callable(change):
        saved.write_bytes(change(saved.read_bytes()))
    else:
        sql(saved, change)
    before, other = saved.read_bytes(), Command(tmp_path / "other")
    assert said in other.refused("restore", saved)
    assert (saved.read_bytes(), list((other.data / "incidents").iterdir())) == (before, [])


@pytest.mark.parametrize("page", [0, "journal", "worksites", "receipts"])
def test_a_damaged_file_is_set_aside_and_its_newer_entries_kept(tablet, saved, page):
    for number in range(30):
        rename(tablet, f"Newer {number}")
    root = "SELECT rootpage - 1 FROM sqlite_master WHERE name = ?"
    page = page and tablet.ask(lambda state: state.value(root, [page]))
    tablet.folder.close()
    with tablet.store.path.open("r+b") as file:
        file.seek(page * 4096)
        file.write(b"\xff" * 4096)
    broken = tablet.store.path.read_bytes()
    visitor = Visitor(create_app(tablet.folder)).open("/backups")
    visitor.submit("Restore this file", file=("saved.sqlite", saved.read_bytes()))
    assert "did not have: 30. The damaged file was set aside" in visitor.text("#restored")
    (aside,) = tablet.folder.path.glob("damaged/*/*.sqlite")
    assert aside.read_bytes() == broken
    assert name_in(tablet.folder) == "Newer 29"
    rename(tablet, "Work goes on")
    assert "Entries: 33." in Command(tablet.folder.path)("check").stdout


def test_a_file_that_a_server_has_open_is_not_swapped_under_it(tablet, saved, serve):
    server = serve()
    with urlopen(server.url) as page:
        page.read()
    sql(tablet.store.path, "INSERT INTO blobs VALUES ('00', 'altered')")
    with pytest.raises(Refusal, match="stop it first"):
        backups.restore(tablet.folder, saved)


def test_a_server_copies_by_itself_and_an_empty_tablet_restores(tablet, serve, tmp_path):
    server = serve()
    with urlopen(server.url) as page:
        page.read()
    rename(tablet, "Last words")
    server.process.terminate()
    assert server.process.wait() == 0
    assert held(tablet)[0].entries == 2
    visitor = Visitor(create_app(tablet.folder)).open("/backups")
    assert "already holds everything" in visitor.submit("Restore it").text("#restored")
    with visitor.follow("Download a backup").response as response:
        content = response.data
    assert not list(tablet.folder.path.glob("*.part"))
    with closing(DataFolder(tmp_path / "empty")) as folder:
        fresh = Visitor(create_app(folder)).open("/").follow("Restore a backup")
        fresh.submit("Restore this file", file=("b.sqlite", content)).submit("Open the incident")
        assert fresh.text(".brand") == "Last words"
