import pytest

from fieldapp.journal.transaction import Submission
from fieldapp.operations import amendments, log
from fieldapp.refusal import Refusal
from support.features import feature, load, point, square, stored


def test_points_become_worksites_in_the_order_of_the_file(tablet):
    features = [
        point(NOM="École", Adresse="3 rue Haute", étages=2),
        point(4, 44, **{"addr:housenumber": 12, "addr:street": "Rue Basse", "name": "NULL"}),
    ]
    outcome = load(tablet, features, sector="b")
    assert [(w["code"], w.get("name"), w["address"], w["position"]) for w in stored(tablet)] == [
        ("B-1", "École", "3 rue Haute", [43.613, 3.9309]),
        ("B-2", None, "12 Rue Basse", [44, 4]),
    ]
    assert outcome.summary == "2 worksites added."
    assert outcome.remarks == ["Properties not kept: étages, name."]


def test_a_building_round_a_courtyard_is_placed_on_the_building(tablet):
    walls = [[0, 0], [10, 0], [10, 10], [0, 10], [0, 0]]
    courtyard = [[1, 1], [1, 9], [7, 9], [7, 1], [1, 1]]
    shed = [[20, 20], [21, 20], [21, 21], [20, 20]]
    shape = {"type": "MultiPolygon", "coordinates": [[shed], [walls, courtyard]]}
    load(tablet, [feature(shape)])
    [worksite] = stored(tablet)
    assert (worksite["position"], worksite["outline"]) == ([5, 8.5], shape)


def test_whatever_is_not_taken_as_it_stands_is_reported(tablet):
    line = {"type": "LineString", "coordinates": [[1, 1], [2, 2], [3, 3]]}
    features = [feature(None), feature(None, name="Cave"), feature(line), point(name="x" * 99)]
    outcome = load(tablet, [*features, features[3]])
    assert [each.get("position") for each in stored(tablet)] == [None, [2, 2], [43.613, 3.9309]]
    assert outcome.remarks == [
        "Left out, having no geometry: no. 1.",
        "Added without a position, having no geometry: no. 2.",
        "Neither a point nor a polygon, so placed on one of its parts: no. 3.",
        "Text too long for its field was shortened: no. 4.",
        "Left out, as exact copies of earlier features: no. 5.",
    ]


def test_a_repeat_adds_nothing_whatever_its_name_filter_or_sector(tablet):
    features = [square(1, damage="total"), square(2, damage="light")]
    load(tablet, features, sector="A", where="damage=total")
    assert load(tablet, features, name="copy.json", sector="A")[2:] == (1, 1)
    before = tablet.ask(lambda state: state.version)
    again = load(tablet, features[::-1], sector="B")
    assert again.summary == "0 worksites added. Already in the incident: 2."
    assert tablet.ask(lambda state: state.version) == before


def test_a_newer_survey_of_the_same_building_adds_nothing(tablet):
    load(tablet, [square(damage="light")])
    assert load(tablet, [square(damage="total")]).added == 0


def test_two_features_at_one_place_are_both_kept_even_in_two_goes(tablet):
    features = [point(stair="north"), point(stair="south")]
    added = [load(tablet, features, where=f"stair={s}").added for s in ("south", "north", "south")]
    assert added == [1, 1, 0]


def test_a_double_tap_imports_once_and_answers_alike(tablet):
    tap = Submission()
    assert load(tablet, [point()], submission=tap) == load(tablet, [point()], submission=tap)
    assert len(stored(tablet)) == 1


def test_an_import_is_one_action_that_can_be_undone_and_made_again(tablet):
    submission = Submission()
    load(tablet, [square(1), square(2)], name="C:\\a\\b.json", submission=submission, sector="A")
    assert [line["text"] for line in tablet.ask(log.lines)][:2] == [
        "File imported: b.json. Items added: 2.",
        "Sector A created.",
    ]
    tablet.do(amendments.undo, submission.key)
    assert stored(tablet) == stored(tablet, "sector") == []
    assert load(tablet, [square(1), square(2)], sector="A").added == 2


def test_a_dry_run_counts_and_saves_nothing(tablet):
    outcome = load(tablet, [point()], sector="A", dry_run=True)
    assert outcome.summary == "Dry run, nothing saved. A real one would say: 1 worksite added."
    assert tablet.ask(lambda state: state.version) == 1


def test_one_bad_feature_stops_the_whole_import(tablet):
    with pytest.raises(Refusal, match=r"^Feature 2: 43, 120 is out of range"):
        load(tablet, [point(), point(43, 120)], sector="A")
    assert tablet.ask(lambda state: state.version) == 1


GRADED = [point(1, état="Détruit", n=1.0), point(2, état="Fissuré", n=2), point(3, état="Détruit")]


@pytest.mark.parametrize(
    ("where", "longitudes"),
    [
        (["ETAT = detruit"], [1, 3]),
        (["n=1", "n=2"], [1, 2]),
        (["état=Détruit", "n=1"], [1]),
        (["n="], [3]),
    ],
)
def test_filters_choose_features(tablet, where, longitudes):
    load(tablet, GRADED, where=where)
    assert [each["lon"] for each in stored(tablet)] == longitudes


@pytest.mark.parametrize(
    ("where", "message"),
    [
        (["grade=1"], "The file has: état, n"),
        (["état=Rasé"], "The file has: Détruit (2), Fissuré (1)"),
        (["état"], "KEY=VALUE"),
        (["état=Fissuré", "n=1"], "all the filters at once"),
    ],
)
def test_a_filter_that_matches_nothing_says_what_exists(tablet, where, message):
    with pytest.raises(Refusal) as refusal:
        load(tablet, GRADED, where=where)
    assert message in refusal.value.message
    assert refusal.value.field == "where"
