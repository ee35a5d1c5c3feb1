"""Files written by format 1, which every later version must open. Never write them again.

At the school (A-1), three people alive and one dead were marked in the cellar, and two came out
alive. At the hall (A-2), five were marked, which was undone, and then one. A-3 was merged into it.
"""

import gzip
from contextlib import closing
from pathlib import Path

import pytest

from fieldapp.journal.folder import DataFolder
from fieldapp.operations import log, photos
from fieldapp.sync import core
from support.command import Command

FILES = Path(__file__).parents[1] / "fixtures" / "format-1"
INCIDENT = "92ddfdcc972f5ea0b9efce49f9dcb965"
ONE_OF_EACH = """amendment merge sector team posting status contact command call step sketch photo
    clearance place period handover note document draft issue request layer import range tablet"""


def copy_the_file(command):
    (command.data / "incidents").mkdir()
    content = gzip.decompress((FILES / "incident.sqlite.gz").read_bytes())
    (command.data / "incidents" / f"{INCIDENT}.sqlite").write_bytes(content)
    (command.data / "current").write_text(INCIDENT)


def read_the_bundle(command):
    key = (FILES / "key.txt").read_text().strip()
    command("bundle", "read", FILES / "incident.fieldapp", "--key", key)


@pytest.mark.parametrize("bring", [copy_the_file, read_the_bundle])
def test_it_opens_whole(tmp_path, bring):
    bring(Command(tmp_path))
    Command(tmp_path)("check")
    with closing(DataFolder(tmp_path)) as folder, folder.open(INCIDENT).reading() as state:
        assert state.incident["name"] == "Séisme de Valbrune"
        assert [kind for kind in ONE_OF_EACH.split() if not state.find(kind)] == []
        assert not core.awaited(state)
        sites = {each["code"]: each for each in state.find("worksite")}
        assert {code: (it["name"], it["trapped"]) for code, it in sites.items()} == {
            "A-1": ("École des Tilleuls", 1),
            "A-2": ("Halle", 1),
        }
        assert [it.get("names") for it in state.find("victim")] == ["Zoé Quillembois", None]
        assert [it["awaited"] for it in photos.of(state, sites["A-1"]["id"])] == [False]
        [report] = state.find("document")
        assert report["values"]["victims"]["dead"] == {"period": 1, "overall": 1}
        assert any("Étaiement posé côté cour" in line["text"] for line in log.lines(state))
