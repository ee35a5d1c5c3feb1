"""Each kind of import, given a sound file with one thing spoilt, adds it or refuses it."""

import csv
import gzip
import io
import json
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import strategies as st

from faults.nonsense import DEEP, HUGE, damaged, fuzzed, made_of, spoiled
from fieldapp.exchange import exporting, importing
from fieldapp.journal import check
from fieldapp.operations import log
from fieldapp.refusal import Refusal
from support import addresses, scene
from support.features import load, point, square, text_of
from support.tablet import paris

SURVEY = json.loads(text_of(point(nom="École", disparus=2, secteur="A"), square(nom="Halle")))
OUTLINE = "POLYGON((3 43,4 43,4 44,3 43))"
FACTS = {"missing": 3, "confirmed_live": 1, "voids": "big", "level_needed": "3"}
WORK = [["SGP-1", 3, paris("09:00"), paris("10:00"), paris("11:00")]]
WORK += [["SGP-2", 4, paris("11:00"), None, None]]
DETAILS = {"since": paris("08:30"), "facts": FACTS, "removed": 1, "work": WORK}
ROWS = {
    "worksites": {"code": "B-2", "name": "Halle", "address": "2 rue Haute", "sector": "B"}
    | {"lat": "43.6", "lon": "3.9", "outline": OUTLINE, "trapped": "1", "missing": "3"}
    | {"rescued": "2", "dead": "1", "hazards": "gas", "category": "A", "edition": "2015"}
    | {"status": "active", "reimport": json.dumps(DETAILS)},
    "sectors": {"letter": "B", "name": "Nord", "chief": "Lt Roux", "outline": OUTLINE},
    "layer": {"nom": "Borne", "position": "43.6, 3.9"},
    "teams": {"team": "SGP-9", "leader": "Roux", "class": "heavy", "strength": "9"}
    | {"state": "", "sector": "A"},
    "victims": {"worksite": "A-1", "number": "1", "names": "Roux", "triage": "UA", "sex": "F"}
    | {"age": "40", "sinus": "12", "date": "21/12/2026", "heure": "10:00", "pma": "11:00"}
    | {"handed_to": "", "receiver": "CHU", "nombre": "1"},
    "addresses": {"numero": "2", "rep": "bis", "rue": "rue Haute", "cp": "06000", "ville": "Val"}
    | {"lat": "43.6", "lon": "3.9"},
}
SOUND = [cell for row in ROWS.values() for cell in row.values()]
CELLS = st.sampled_from([*SOUND, HUGE, DEEP, "2020", "finished"]) | made_of(
    *"A-./:,h 01²٣", "31", "9999", "0001", "1e999", "nan", "déc.", "24:00", "9" * 19
)
INSTANTS = st.sampled_from([1, paris("07:00"), paris("10:00"), paris("23:00"), 2**33 - 1])


class _Undone(Exception):
    pass


@pytest.fixture
def attempt(tablet):
    """Imports for good, reads what was stored, and then forgets it for the next example."""
    tablet.clock.set("20:00")
    scene.worksite(tablet, scene.sector(tablet, "A"))

    def attempt(content, kind, name):
        with suppress(_Undone), tablet.store.writing() as state:
            added = 0
            with suppress(Refusal):
                added = load(tablet, content, kind, name).added
                log.lines(state)
                exporting.write(state, "worksites", "csv")
            assert not state.rows("SELECT * FROM left_out")
            raise _Undone
        return added

    yield attempt
    assert tablet.ask(check.faults) == []


def as_csv(*rows):
    csv.writer(text := io.StringIO(), delimiter=";").writerows([rows[0], *map(dict.values, rows)])
    return text.getvalue()


@pytest.mark.parametrize("kind", importing.KINDS)
def test_the_rows_are_sound_before_they_are_spoilt(attempt, kind):
    assert attempt(as_csv(ROWS[kind]), kind, "a.csv") == 1


@pytest.mark.parametrize("kind", importing.KINDS)
@fuzzed(st.data())
def test_cells_through_each_importer(attempt, kind, data):
    changes = st.dictionaries(st.sampled_from(list(ROWS[kind])), CELLS, min_size=1, max_size=2)
    rows = data.draw(st.lists(changes, min_size=1, max_size=2))
    attempt(as_csv(*(ROWS[kind] | row for row in rows)), kind, "a.csv")


@pytest.mark.parametrize("kind", importing.KINDS)
@fuzzed(spoiled(SURVEY["features"]))
def test_geojson_through_each_importer(tablet, kind, features):
    content = json.dumps(SURVEY | {"features": features}).encode()
    with suppress(Refusal):
        importing.preview(tablet.store, content, "a.geojson", importing.Options(kind))


@pytest.mark.parametrize("kind", importing.KINDS)
@fuzzed(st.data())
def test_properties_of_any_type_through_each_importer(attempt, kind, data):
    spoilt = point() | {"properties": data.draw(spoiled(ROWS[kind]))}
    attempt(json.dumps(SURVEY | {"features": [spoilt]}), kind, "a.geojson")


@fuzzed(
    st.sampled_from(list(ROWS["victims"])),
    st.datetimes() | st.times() | st.timedeltas() | st.booleans() | st.floats() | st.integers(),
)
def test_a_workbook_with_dates_and_numbers_anywhere(attempt, column, value):
    book, row = openpyxl.Workbook(), ROWS["victims"] | {column: value}
    book.active.append(list(row))
    book.active.append(list(row.values()))
    book.save(content := io.BytesIO())
    attempt(content.getvalue(), "victims", "a.xlsx")


STINTS = st.tuples(
    st.sampled_from(["SGP-1", "sgp 1", "x" * 200, "-"]),
    st.integers(1, 5),
    st.lists(INSTANTS, min_size=3, max_size=3).map(sorted),
    st.booleans(),
    st.booleans(),
).map(lambda it: [*it[:2], it[2][0], it[2][1] if it[3] else None, it[2][2] if it[4] else None])
UNLIKELY = st.fixed_dictionaries(
    {"since": INSTANTS, "removed": st.sampled_from([0, 1, 5]), "work": st.lists(STINTS, max_size=3)}
)


@fuzzed(
    (spoiled(DETAILS) | UNLIKELY).map(json.dumps) | st.sampled_from([HUGE, DEEP]),
    st.sampled_from(["waiting", "active", "finished"]),
    st.sampled_from(["2015", "2020"]),
)
def test_the_column_for_reimport(attempt, cell, status, edition):
    row = ROWS["worksites"] | {"reimport": cell, "status": status, "edition": edition}
    attempt(as_csv(row, row | {"code": "B-3", "trapped": "0"}), "worksites", "a.csv")


BASE = addresses.national()


@fuzzed(damaged(BASE).map(gzip.compress) | damaged(gzip.compress(BASE, mtime=0)))
def test_a_compressed_address_base(attempt, content):
    attempt(content, "addresses", "a.csv.gz")


@fuzzed(damaged(json.dumps(SURVEY | {"crs": {"properties": {"name": "EPSG:4326"}}}).encode()))
def test_the_bytes_of_a_geojson_file(attempt, content):
    attempt(content, "layer", "a.geojson")
