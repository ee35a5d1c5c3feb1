from support.features import point, text_of

SURVEY = text_of(point(3.1, grade="down"), point(3.2, grade="up"), point(3.3, grade="down"))


def upload(visitor, content=SURVEY):
    answers = {"kind": "worksites", "sector": "A", "where": "grade=down"}
    return visitor.go("files/import").form(file=("survey.geojson", content.encode()), **answers)


def test_the_chosen_features_become_worksites_once(visitor):
    form = upload(visitor)
    visitor.send(form).send(form).send(upload(visitor))
    assert visitor.go("worksites").texts(".code") == ["A-1", "A-2"]
    assert len(visitor.go("files/worksites.geojson").response.json["features"]) == 2


def test_a_bad_file_is_refused_and_the_answers_are_kept(visitor):
    assert any(visitor.send(upload(visitor, "{oops"), 422).errors.values())
    assert visitor.value("where") == "grade=down"


def test_a_file_is_needed(visitor):
    assert visitor.go("files/import").refused() == {"": "Choose a file."}


def test_a_file_may_be_larger_than_a_form(visitor):
    assert visitor.send(upload(visitor, SURVEY + " " * 3_000_000)).title == "File imported"
