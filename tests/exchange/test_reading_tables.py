import os
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod, Transformer

from fieldapp.exchange import readers
from fieldapp.exchange.features import Hints
from fieldapp.exchange.readers import delimited
from fieldapp.exchange.tables import as_csv
from fieldapp.language import speaking
from fieldapp.refusal import Refusal

CLEAN = "nom;cp;lat;lon\nZénith;06000;43.613;3.9309\nÉcole;34000;43.6;-1.5\n"
ZENITH = [3.930920, 43.613037]
FUZZ = settings(max_examples=int(os.environ.get("FIELDAPP_EXAMPLES", 60)), deadline=None)


@pytest.fixture(autouse=True)
def in_english():
    with speaking("en"):
        yield


def read(text, **hints):
    return readers.read(text.encode() if isinstance(text, str) else text, "a.csv", Hints(**hints))


def metres(feature, place):
    return Geod(ellps="WGS84").inv(*feature.geometry["coordinates"][:2], *place[:2])[2]


SAVED = {
    **{e: CLEAN.encode(e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    **{f"separated by {s!r}": CLEAN.replace(";", s) for s in (",", "\t", "|", ", ", " ; ")},
    **{f"lines end in {e!r}": CLEAN.replace("\n", e) for e in ("\r\n", "\r", ";\n", "\n\n;;;\n")},
    "sep=": "sep=:\r\n" + CLEAN.replace(";", ":"),
    "decimal commas": CLEAN.replace(".", ","),
    "quoted decimal commas": 'nom,cp,lat,lon\nZénith,06000,"43,613" ,"3,9309"\n'
    'École,34000,"43,6","-1,5"',
    "title": "Bâtiments, écoles, gymnases\nDate;12/03/2026\n\n" + CLEAN,
    "padded title": "Secteur;;;\n" + CLEAN,
    "headers": CLEAN.replace("nom;cp;lat;lon", " NAME ;CP;Latitude (°);LONGITUDE"),
    "accents": CLEAN.replace("lat;lon", "Coordonnée Y;Coordonnée X"),
    "empty first column": "".join(f";{line}\n" for line in CLEAN.splitlines()),
    "forced text": CLEAN.replace("06000", '="06000"'),
    "headers again": CLEAN.replace("École", "nom;cp;lat;lon\nÉcole"),
    "total": CLEAN + "Total;2;;\n",
    "units and rules": CLEAN.replace("Zénith", ";;(°);[deg]\n-----\nZénith"),
    "ctrl-z": CLEAN + "\x1a",
}


@pytest.mark.parametrize("way", SAVED)
def test_an_ordinary_file_reads_as_a_clean_one(way):
    features = read(SAVED[way]).features
    assert [([*f.properties.values()][:2], f.geometry["coordinates"]) for f in features] == [
        (["Zénith", "06000"], [3.9309, 43.613]),
        (["École", "34000"], [-1.5, 43.6]),
    ]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Position", "43.613037, 3.930920"),
        ("Coordonnées GPS", "43,613037 3,930920"),
        ("gps", "43°36′46.93″N 3°55′51.31″E"),
        ("gps", "43 36 46.93 N 3 55 51.31 E"),
        ("position", "775170.78 6279774.87"),
        ("position", "geo:43.613037,3.930920"),
        ("position", "POINT(3.930920 43.613037)"),
        ("WKT", "Point Z (3.930920 43.613037 12)"),
        ("geom", '"SRID=2154;POINT(775170.782 6279774.867)"'),
        ("lat;lon", "43°36.7822'N;3°55.8552'E"),
        ("longitude;latitude", "3,930920;43,613037"),
        ("X;Y", "775 170,78;6\u202f279\u202f774,87"),
        ("wkt;lat;lon", ";43.613037;3.930920"),
    ],
)
def test_a_position_is_read_in_any_notation(header, cells):
    assert metres(read(f"nom;{header}\nZénith;{cells}").features[0], ZENITH) < 1


@pytest.mark.parametrize("crs", ["EPSG:2154", "EPSG:32631", "EPSG:3857"])
def test_a_declared_projection_is_followed(crs):
    x, y = Transformer.from_crs(4326, crs, always_xy=True).transform(*ZENITH)
    for text in (f"x;y\n{x};{y}", f"position\n{x} {y}", f"wkt\nPOINT ({x} {y})"):
        assert metres(read(text, crs=crs).features[0], ZENITH) < 1


def test_utm_may_be_typed_with_its_zone():
    x, y = Transformer.from_crs(4326, 32631, always_xy=True).transform(*ZENITH)
    assert metres(read(f"nom;utm\nA;31T {x:.0f} {y:.0f}").features[0], ZENITH) < 1


def test_outlines_are_read_from_wkt():
    (feature,) = read('WKT,nom\n"MULTIPOLYGON (((3 43,4 43,4 44,3 43)))",A').features
    ring = [[3, 43], [4, 43], [4, 44], [3, 43]]
    assert feature.geometry == {"type": "MultiPolygon", "coordinates": [[ring]]}


def test_matched_columns_override_the_guess():
    text = "nom;lat;lon;Nord;Côté\nA;1;2;43,6;3,9"
    reading = read(text, columns={"lat": "nord", "lon": "Côté"})
    assert reading.features[0].geometry["coordinates"] == [3.9, 43.6]
    assert reading.matched == {"lat": "Nord", "lon": "Côté"}
    assert read(text, columns={"lat": "", "lon": ""}).features[0].geometry is None
    assert read("nom;position\nA;2e étage").features[0].geometry is None
    assert read("nom;localisation\nA;12, rue Haute 34000").features[0].geometry is None


def test_features_bear_the_line_that_an_editor_shows():
    reading = read('sep=;\nListe\nnom;note\n\nA;"un\ndeux"\nB;14h05')
    assert [(f.number, f.properties["note"]) for f in reading.features] == [
        (5, "un\ndeux"),
        (7, "14h05"),
    ]


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("Liste\nnom;cp\nA;1", "above the headers: line 1"),
        ("nom;cp;note\nA;1;x\nB;2", "Fewer cells than headers.*line 3"),
        ("nom;nom\nA;B", "header is repeated"),
        ("nom;cp;\nA;1;x", "no header.*line 2"),
        ("nom;lat;lon\nA;0;0", "0, 0 .* line 2"),
        ("nom;x;y\nA;43.6;3.9", "swapped: line 2"),
        ("nom;x;y\nA;775170;6279774", "read as Lambert-93"),
        ("nom;dfci\nA;KD02", "coarse.*line 2"),
        ("nom;effectif\nA;4\nTotal;4", "total: line 3"),
        ("nom;effectif\nA;4\nSous-total A;4\nTotal;5\nTotal colonne;9", r"total: line 3, 5\."),
        ("nom;effectif\nA;4\nTOTAL GÉNÉRAL;4\nB;", r"total: line 3\."),
        ("nom;sinus\nA;1,23457E+12", "rounded a long number.*line 2"),
    ],
)
def test_nothing_is_assumed_in_silence(text, remark):
    (said,) = read(text).remarks
    assert re.search(remark, said)


def test_a_header_may_give_the_hemisphere():
    rows = read("Latitude (S);Longitude (Ouest)\n17,5;149,5\n-17,5;149°30'\n17,5 N;149,5 E")
    places = [each.geometry["coordinates"] for each in rows.features]
    assert places == [[-149.5, -17.5], [-149.5, -17.5], [149.5, 17.5]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("nom,lat,lon\nA,43,6,3,9", "Line 2: There are 5 cells for 3 headers. Put quotes"),
        ("nom,rue,note\nA,x,\nB,y,\nC,12, rue Haute,", "Line 4: There are 4 cells"),
        ('nom;cp\n"A;1\nB;2', "Line 2: A quote is left open"),
        ("nom;lat;lon\nA;43.6;", "Line 2: .*two cells is empty"),
        ("nom;lat;lon\nA;143.6;3", "Line 2: .*swapped"),
        ("nom;lat;lon\nA;inf;3", "Line 2: .*not a position"),
        ("nom;position\nA;43,6", "Line 2: .*one number or two"),
        ("nom;x;y\nA;575000;4829000", "Line 2: .*state the coordinate system"),
        ("nom;wkt\nA;POLYGON ((3 43, 4 43", "Line 2: .*WKT"),
        ("nom;latitude\nA;43.6", "half of a position"),
        ("A;43.613;3.9309\nB;43.614;3.9310", "Line 1 holds values"),
        ("nom\nHélène".encode("mac_roman"), "Line 2, .*UTF-8"),
        ("nom\nHélène".encode("cp850"), "Line 2, .*UTF-8"),
        ("\n;;\n", "empty"),
        pytest.param("nom" + ";a" * 500, "at most 500 columns", id="columns"),
        pytest.param("nom\n" + "a\n" * 50_001, "at most 50000 rows", id="rows"),
        pytest.param("nom" + "\n" * 1_100_001, "at most 50000 rows", id="empty lines"),
        pytest.param("nom\n" + "a" * 1_000_001, "Line 2: A cell may hold", id="cell"),
    ],
)
def test_what_is_ambiguous_or_too_large_is_refused_with_its_cause(text, message):
    with pytest.raises(Refusal, match=message):
        read(text)


def test_rows_are_given_before_the_file_is_read_to_its_end():
    rows = iter(delimited.stream(("nom\n" + "a\n" * 100 + '"open').encode(), Hints()))
    assert next(rows).properties == {"nom": "a"}


def test_the_samples_give_their_readings(shared):
    def sample(name):
        return readers.read((shared / "samples" / name).read_bytes(), name, Hints())

    shelters = sample("csv/montpellier-hebergement-urgence.csv")
    assert (len(shelters.features), len(shelters.columns)) == (5, 11)
    assert shelters.features[0].properties["LIBEL"] == "Zénith"
    assert metres(shelters.features[0], ZENITH) < 0.1
    for kind in ("geojson", "kml"):
        twins = sample(f"{kind}/montpellier-hebergement-urgence.{kind}").features
        for own, twin in zip(shelters.features, twins, strict=True):
            assert metres(own, twin.geometry["coordinates"]) < 1

    public = sample("csv/montpellier-erp-2014.csv")
    assert (len(public.features), len(public.columns)) == (212, 17)
    assert public.features[0].properties["DESIGNATION"] == "ECOLE ELEMENTAIRE MARC BLOCH"
    assert not any(each.geometry for each in public.features)

    addresses = sample("csv/bal-adresses.csv")
    assert (len(addresses.features), len(addresses.columns), addresses.remarks) == (15, 13, [])
    assert addresses.features[0].geometry["coordinates"] == [7.737072, 48.55045]
    content = (shared / "samples/csv/bal-adresses.csv").read_bytes()
    assert metres(read(content, columns={"x": "x", "y": "y"}).features[0], [7.737072, 48.55045]) < 1


@FUZZ
@given(st.lists(st.text("=+-@é\"';,\t\n 0", min_size=1).map(str.strip), min_size=1, max_size=5))
def test_our_own_tables_come_back_unchanged(notes):
    notes = [note for note in notes if not note.startswith(("'=", "'+", "'-", "'@"))]
    reading = read(as_csv(["name", "note"], [["A", note] for note in notes]))
    assert [each.properties.get("note", "") for each in reading.features] == notes


PIECES = [*';,\t\n\r"() \x00°', "nom", "lat", "lon", "x", "y", "wkt", "position", "POINT", "43.6"]


@FUZZ
@given(
    st.sampled_from(["", "lat;lon\n", "x;y\n", "wkt\n", "position\n", "sep="]),
    st.lists(st.sampled_from([*PIECES, "6279774", "1e99", "MULTIPOLYGON", "EMPTY"]) | st.text()),
    st.binary(max_size=3),
)
def test_any_text_is_read_or_refused(header, pieces, tail):
    with suppress(Refusal):
        delimited.read((header + "".join(pieces)).encode() + tail, "a.csv", Hints())
