import gzip

import pytest

from fieldapp.doctrine.positions import Position
from fieldapp.exchange import address_base
from fieldapp.journal import derive
from fieldapp.journal.state import State
from fieldapp.journal.transaction import Submission
from fieldapp.operations import addresses, amendments, worksites
from fieldapp.refusal import Refusal
from fieldapp.sync import core
from support.addresses import ROWS, national
from support.features import load, stored

ELOI = "Avenue Saint-Éloi, Valbrune"


def add(tablet, content, **options):
    return load(tablet, content, "addresses", "adresses.csv", **options)


def found(tablet, text):
    return [each.label + "?" * (not each.exact) for each in tablet.ask(addresses.search, text)]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_national_base_is_searched_as_people_type(tablet, pack):
    assert add(tablet, pack(national())).added == 6
    expected = {
        "12 av st eloi": [f"12 {ELOI}", f"12 bis {ELOI}"],
        "VALBRUNE éloi 12bis": [f"12 bis {ELOI}"],
        "12 b avenue de saint el": [f"12 bis {ELOI}"],
        "12 ter st eloi": [f"12 ter {ELOI}?"],
        "eloi 06000": [f"{ELOI}?"],
        "bd 11 novembre 8": ["8 Boulevard du 11 Novembre, Valbrune"],
        "3a r oeillet 06100": ["3 A Rue de l'Œillet <b>, Roquefine"],
        "mas perdu": ["Le Mas Perdu, Roquefine"],
        **{text: [] for text in ("", "12", "eloi roquefine", "%_'\"", "9" * 5000)},
    }
    assert {text: found(tablet, text) for text in expected} == expected


def test_the_nearest_address_is_offered_unless_it_is_far(tablet):
    add(tablet, national())
    address, metres = tablet.ask(addresses.nearest, Position(43.7005, 7.26))
    assert (address.label, round(metres)) == (f"12 bis {ELOI}", 33)  # 0.0003° of 111.1 km
    assert tablet.ask(addresses.nearest, Position(43.7, 7.2612))[0].number == "12"  # 97 m east
    assert tablet.ask(addresses.nearest, Position(43.7012, 7.26)) is None  # 111 m north


def test_a_local_base_is_read_with_its_repeats(tablet, shared):
    outcome = add(tablet, (shared / "samples/csv/bal-adresses.csv").read_bytes())
    assert outcome.added == 10
    assert "no. 9, 12, 13, 14, 15." in outcome.remarks[-1]
    assert found(tablet, "163 tabarly") == ["163 rue Eric Tabarly, PLOUGASTEL-DAOULAS"]
    assert tablet.ask(addresses.search, "11 verdon")[0].position == (48.55045, 7.737072)


def test_a_plain_table_keeps_namesakes_and_puts_the_nearer_first(tablet):
    table = "Adresse;CP;Lat;Lon\n4 ter, rue Haute;4000;50,6;5,5\n4ter rue Haute;4000;50,7;5,5\n"
    outcome = add(tablet, table + "9 rue Basse;4000;;\n")
    assert outcome.added == 2
    assert "want of a position: no. 4." in " ".join(outcome.remarks)
    results = tablet.ask(addresses.search, "haute 4 ter")
    assert [(each.label, each.street.postcode) for each in results] == [
        ("4 ter rue Haute", "4000")
    ] * 2
    add(tablet, "Adresse;Ville;Lat;Lon\n1 rue Neuve;Aval;50,1;5\n1 rue Neuve;Mont;50,9;5\n")
    tablet.do(worksites.create, {"position": [50.8, 5]})
    assert found(tablet, "1 neuve") == ["1 rue Neuve, Mont", "1 rue Neuve, Aval"]


def test_an_import_is_one_record_that_repeats_rebuilds_and_undoes(tablet):
    submission = Submission()
    add(tablet, gzip.compress(national()), where="nom_commune=valbrune", submission=submission)
    assert add(tablet, national())[2:] == (2, 4)
    assert add(tablet, national().replace(b"'", "’".encode()))[2:] == (0, 6)
    assert [each["count"] for each in stored(tablet, "address_file")] == [4, 2]
    with tablet.store.writing() as state:
        derive.rebuild(state)
    tablet.do(amendments.undo, submission.key)
    assert (found(tablet, "eloi"), len(found(tablet, "perdu"))) == ([], 1)
    tablet.do(amendments.restore, submission.key)
    assert found(tablet, "120 eloi") == [f"120 {ELOI}"]


def test_another_tablet_searches_once_the_blob_has_followed(tablet, tmp_path):
    add(tablet, national())
    tablet.do(lambda tx: tx.create("address_file", {"content": tx.put_blob(b"not gzip")}))
    bodies = tablet.ask(lambda state: list(core.lacking(state, {})))
    incident = tablet.ask(lambda state: state.incident["id"])
    other = core.join(type(tablet.folder)(tmp_path / "other"), incident, bodies)
    with other.reading() as state:
        assert not addresses.exist(state)
        awaited = core.awaited(state)
    core.take(other, blobs=[tablet.ask(State.blob, each) for each in awaited])
    with other.reading() as state:
        assert len(addresses.search(state, "12 eloi")) == 2


def test_a_base_longer_than_other_imports_is_streamed(tablet):
    rows = [(n % 100 + 1, "", f"Rue {n // 100}", "06000", "Val", 43, 7) for n in range(50_001)]
    assert add(tablet, national(rows), dry_run=True).added == 50_001


def test_a_bad_base_is_refused_whole(tablet, monkeypatch):
    for content, cause in [
        (gzip.compress(national())[:-20] + bytes(4), "damaged"),
        (gzip.compress(national() + b"x;;4\n"), "Line 8"),
        (gzip.compress(b"a;b\n"), "not an address base"),
    ]:
        with pytest.raises(Refusal, match=cause):
            add(tablet, content)
    monkeypatch.setattr(address_base, "ROW_LIMIT", len(ROWS) - 1)
    with pytest.raises(Refusal, match="at most 5 addresses"):
        add(tablet, gzip.compress(national()))
    assert not tablet.ask(addresses.exist)
