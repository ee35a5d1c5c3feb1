import hashlib
import sqlite3
from contextlib import closing

import pytest

from fieldapp.journal import check
from fieldapp.journal.store import Store
from fieldapp.operations import incidents, layers
from fieldapp.refusal import StorageFailure
from support.scene import location, tables, worksite


@pytest.fixture
def tablet(tablet):
    location(tablet, worksite(tablet, name="Mairie"), live=2)
    tablet.do(layers.add, "Rues", [], None)
    return tablet


def tamper(tablet, sql):
    with closing(sqlite3.connect(tablet.store.path)) as db:
        db.create_function("sha", 1, lambda text: hashlib.sha256(text.encode()).hexdigest())
        db.executescript(f"DROP TRIGGER journal_no_update; DROP TRIGGER journal_no_delete; {sql}")


RENAME = "UPDATE journal SET body = replace(body, 'Mairie', 'Gare');"
REHASH = "UPDATE journal SET hash = sha(body)"


@pytest.mark.parametrize(
    ("sql", "fault"),
    [
        (RENAME, ":1 has been altered"),
        (RENAME + REHASH, ":2 does not follow"),
        ("UPDATE journal SET body = '{}' WHERE kind = 'worksite';" + REHASH, ":1 has been altered"),
        ("UPDATE journal SET record = 'other' WHERE kind = 'worksite'", ":1 has been altered"),
        ("DELETE FROM journal WHERE seq = 3", "Entries are missing before"),
        ("DELETE FROM journal WHERE kind = 'layer'", "“layers” does not match"),
        ("UPDATE worksites SET trapped = 0", "1 row of the table “worksites”"),
        ("UPDATE blobs SET content = x'00'", "Attachment"),
    ],
)
def test_tampering_is_found(tablet, sql, fault):
    assert tablet.ask(check.faults) == []
    tamper(tablet, sql)
    assert fault in tablet.ask(check.faults)[0]


def test_state_from_another_version_is_rebuilt_the_same(tablet):
    before = tables(tablet.store)
    tamper(tablet, "DROP TABLE marks; DELETE FROM worksites; UPDATE meta SET value = 0")
    with closing(Store(tablet.store.path, "device")) as store:
        assert tables(store) == before


def test_a_newer_format_is_refused_untouched(tablet):
    tablet.store.close()
    tamper(tablet, "PRAGMA user_version = 99")
    before = tablet.store.path.read_bytes()
    with pytest.raises(StorageFailure, match="newer fieldapp"):
        Store(tablet.store.path, "device")
    assert tablet.store.path.read_bytes() == before


@pytest.mark.parametrize("content", [b"", b"not a database, whatever its name" * 9])
def test_an_unreadable_file_does_not_hide_the_other_incidents(tablet, content):
    tablet.store.path.with_stem("f" * 32).write_bytes(content)
    found = incidents.listing(tablet.folder)
    assert [each["name"] for each in found.incidents] == ["Essai"]
    assert "f" * 32 in found.unreadable[0]
