"""Why SQLite cannot use a file, in words."""

import sqlite3

from fieldapp.language import N_

FULL = N_("the disk is full")
_CAUSES = {
    sqlite3.SQLITE_BUSY: N_("another program is using it"),
    sqlite3.SQLITE_CANTOPEN: N_("it is missing, or its folder is read-only"),
    sqlite3.SQLITE_CORRUPT: N_("the file is damaged, and a backup should be restored"),
    sqlite3.SQLITE_FULL: FULL,
    sqlite3.SQLITE_IOERR: N_("the disk is full, failing or unplugged"),
    sqlite3.SQLITE_NOTADB: N_("the file is damaged, and a backup should be restored"),
    sqlite3.SQLITE_PERM: N_("the folder is read-only"),
    sqlite3.SQLITE_READONLY: N_("the folder is read-only"),
}


def code_of(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def is_of_storage(error: sqlite3.Error) -> bool:
    """As opposed to a fault in our own SQL."""
    return code_of(error) in _CAUSES


def cause_of(error: sqlite3.Error) -> str:
    """Still to be translated."""
    return _CAUSES.get(code_of(error), str(error))
