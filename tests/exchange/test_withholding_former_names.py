"""A name that was corrected or undone stays withheld, whichever way the text goes out."""

import io
import re
from zipfile import ZipFile

import pytest

from fieldapp.exchange import exporting, following
from fieldapp.language import speaking
from fieldapp.operations import amendments, log, register, sectors, worksites
from support.features import load, point

SAID = "Chez Quillembois, Vauthrenel, 7731905"
FORMER = re.compile("quillembois|vauthrenel|7731905", re.I)
QUOTING = ("worksites", "sectors", "layers", "log", "all")
WAYS = [(what, it) for what in QUOTING for it in exporting.formats(what) if it != "zip"]


@pytest.fixture
def town(tablet):
    site = tablet.do(worksites.create, {"name": SAID, "position": [43, 3]})
    tablet.do(sectors.create, {"name": SAID})
    tablet.do(log.add_note, SAID)
    load(tablet, [point(owner=SAID)], "layer")
    tablet.do(register.add, site, {"names": "Zoé Quillembois", "sinus": "7731905"})
    [victim] = tablet.ask(lambda state: state.find("victim"))
    tablet.do(register.change, victim["id"], {"names": "Zoé Kerlan", "sinus": "7731906"})
    tablet.do(register.add, site, {"names": "Vauthrenel"})
    tablet.do(amendments.undo, tablet.ask(log.lines)[0]["submission"])
    assert [it["names"] for it in tablet.ask(lambda state: state.find("victim"))] == ["Zoé Kerlan"]
    return tablet


def text_of(content):
    if not content.startswith(b"PK"):
        return content.decode()
    archive = ZipFile(io.BytesIO(content))
    return "".join(archive.read(name).decode() for name in archive.namelist())


def test_no_file_holds_one(town):
    def naming(names):
        written = {way: town.ask(exporting.write, *way, exporting.Request(names)) for way in WAYS}
        return {way for way, content in written.items() if FORMER.search(text_of(content))}

    assert naming(False) == set()
    assert {it for _what, it in naming(True)} == set(exporting.formats()) - {"zip"}


def test_no_answer_of_the_api_holds_one(town):
    answers = [town.ask(following.geojson, it) for it in ("worksites", "sectors", "layers")]
    answers += [town.ask(following.rows, it) for it in ("worksites", "sectors")]
    for answer in map(bytes.decode, answers):
        assert "Chez [name withheld]" in answer
        assert not FORMER.search(answer)


def test_the_map_says_so_in_its_own_language(town):
    assert "Chez [name withheld], [number withheld]" in text_of(
        town.ask(exporting.write, "all", "html")
    )
    with speaking("fr"):
        assert "Chez [nom retir" in text_of(town.ask(exporting.write, "all", "html"))
