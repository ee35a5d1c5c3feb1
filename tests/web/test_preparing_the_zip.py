import errno
import io
import threading
import time
from zipfile import ZipFile

import pytest

from fieldapp.exchange.whole.binder import Binder
from fieldapp.operations import ending, log, register
from fieldapp.web.views import packing
from support import scene
from support.joining import joined


def until(visitor, words):
    for _try in range(1500):
        if words in visitor.reload().text():
            return visitor
        time.sleep(0.02)
    pytest.fail(visitor.text())


def victims_of(response):
    assert int(response.headers["Content-Length"]) == len(response.data)
    return ZipFile(io.BytesIO(response.data)).read("tables/victims.csv").decode()


def logged(tablet):
    return sum("all.zip" in line["text"] for line in tablet.ask(log.lines))


def test_a_chief_prepares_downloads_and_discards_it(tablet, visitor):
    chief = joined(visitor, "chief").go("files").submit("Everything (ZIP)")
    page = until(chief, "is ready").address
    assert victims_of(chief.submit("Download").response) == victims_of(
        chief.go("files/all.zip").response
    )
    joined(visitor, "leader").open(page, 403)
    chief.go("files").follow("Everything (ZIP)").submit("Discard")
    assert "no longer kept" in chief.open(f"{page}/file", method="POST").text()
    assert logged(tablet) == 0


def test_with_names_it_is_for_a_commander_and_each_download_is_logged(tablet, visitor):
    tablet.do(register.add, scene.worksite(tablet), {"names": "Zoé Quillembois"})
    page = until(visitor.go("files").submit("Everything", "#with-names"), "is ready").address
    download, chief = visitor.form("Download"), joined(visitor, "chief")
    assert page not in chief.go("files").response.text
    chief.open(page, 403).send(download, 403).open(page, 403, method="POST")
    assert logged(tablet) == 0
    for count in (1, 2):
        assert "Quillembois" in victims_of(visitor.send(download).response)
        assert logged(tablet) == count
    tablet.do(lambda tx: ending.close(tx, ending.warning(ending.unfinished(tx))))
    assert "Reopen it first" in visitor.send(download, 423).text()


def test_it_shows_progress_starts_once_and_can_be_cancelled(visitor, monkeypatch):
    go_on = threading.Event()
    monkeypatch.setattr(Binder, "store", lambda *_member: go_on.wait(30))
    other = visitor.another().go("files")
    page = until(visitor.go("files").submit("Everything"), "Files made: 0 of 14.").address
    assert other.submit("Everything").address == page
    visitor.submit("Cancel")
    go_on.set()
    until(visitor, "was cancelled")


def test_a_full_disk_is_told_and_a_second_try_expires(visitor, monkeypatch):
    def full(*_member):
        raise OSError(errno.ENOSPC, "No space left")

    with monkeypatch.context() as patch:
        patch.setattr(Binder, "store", full)
        until(visitor.go("files").submit("Everything"), "could not be written: No space left")
    monkeypatch.setattr(packing, "KEPT_SECONDS", 0.2)
    until(visitor.submit("Prepare the ZIP"), "no longer kept")
