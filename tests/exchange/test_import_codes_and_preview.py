import pytest

from fieldapp.exchange import importing
from fieldapp.exchange.importing import Options
from fieldapp.journal.transaction import Submission
from fieldapp.operations import amendments
from fieldapp.refusal import Refusal
from support.features import feature, load, point, square, stored, text_of


def codes(tablet):
    return {each["name"]: each["code"] for each in stored(tablet)}


def test_worksites_fall_into_their_sector_unless_the_file_says_otherwise(tablet):
    hole = [[3.4, 43.4], [3.6, 43.4], [3.6, 43.6], [3.4, 43.6], [3.4, 43.4]]
    ring = square(3)["geometry"]["coordinates"][0]
    holed = feature({"type": "Polygon", "coordinates": [ring, hole]}, name="A")
    load(tablet, [holed, square(4, name="B")], "sectors")
    outcome = load(
        tablet,
        [
            point(3.1, 43.5, name="west"),
            point(4.5, 43.5, name="east"),
            point(3.5, 43.5, name="hole"),
            point(3.2, 43.5, name="stated", Secteur="secteur c"),
            point(3.3, 43.5, name="site", code="b 7 a"),
            point(3.3, 43.6, name="painted", code="B-07"),
            point(3.3, 43.7, name="census", code="06001"),
        ],
    )
    assert codes(tablet) == {
        "west": "A-1",
        "east": "B-8",
        "hole": "1",
        "stated": "C-1",
        "site": "B-7a",
        "painted": "B-7",
        "census": "A-2",
    }
    assert "Outside every sector: no. 3." in outcome.remarks


def test_a_code_is_never_given_twice_but_an_undone_import_frees_it(tablet):
    submission = Submission()
    load(tablet, [point(name="École", code="A-1")], submission=submission)
    other = [point(4, 44, name="Mairie", code="a1")]
    with pytest.raises(Refusal, match="Feature 1: The code A-1 belongs to another"):
        load(tablet, other)
    tablet.do(amendments.undo, submission.key)
    load(tablet, other)
    load(tablet, [point(5, 45, name="Gare", code="A-1")], sector="B")
    assert codes(tablet) == {"Mairie": "A-1", "Gare": "B-1"}


def test_a_preview_tells_what_was_understood_and_saves_nothing(tablet):
    load(tablet, [square(3)], "sectors")
    grades = ((3.1, "high"), (3.2, "low"), (5, "high"))
    content = text_of(*(point(lon, 43.5, Bât=str(lon), grade=it) for lon, it in grades)).encode()
    options = Options("worksites", where="grade=high", within="A", columns={"name": "bat"})
    seen = importing.preview(tablet.store, content, "f.geojson", options)
    assert (seen.total, seen.chosen, seen.added, seen.refusal) == (3, 1, 1, None)
    assert seen.matched == {"name": "Bât"}
    assert seen.columns[1] == ("grade", None, [("high", 2), ("low", 1)])
    assert stored(tablet) == []
    wrong = importing.preview(tablet.store, content, "f", Options("worksites", where="grade=x"))
    assert "high (2)" in wrong.refusal.message


def test_progress_is_told_to_the_end(tablet):
    told, content = [], text_of(*(point(name=str(n)) for n in range(260))).encode()
    options = Options("worksites")
    importing.import_file(
        tablet.store, Submission(), content, "f", options, lambda *step: told.append(step)
    )
    assert told == [(250, 260), (260, 260)]
