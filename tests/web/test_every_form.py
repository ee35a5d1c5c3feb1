"""Every registered form is filled in, saved, reopened and printed, and loses no answer."""

import pytest

from fieldapp.forms.catalogue import definition, official_forms
from fieldapp.language import speaking
from fieldapp.operations.behaviours import behaviour
from support.filling import Answers, pdf_text, squeezed

SETS = [each.value for each in definition("app-incident").field("sets").choices]
IDS = [form.id for form in official_forms()]


@pytest.fixture
def scene(tablet, on_site):
    """In French, at 23:00, with someone brought out of A-1; and the ids of what is there."""
    on_site.follow("Mark victims").submit(live=2, at="2026-12-21T09:30")
    on_site.submit("One extracted alive").go("settings").submit(sets=SETS)
    tablet.clock.set("23:00")
    kinds = ("sector", "worksite", "victim")
    ids = {kind: tablet.ask(lambda state, kind=kind: state.find(kind))[0]["id"] for kind in kinds}
    return on_site.another("fr"), ids


def missing_from(pdf, answers):
    text = squeezed(pdf_text(pdf))
    return [each for each in answers.printed if squeezed(each) not in text]


def fill(visitor, form_id, **fixed):
    with speaking("fr"):
        answers = Answers(definition(form_id).fitted(without=[*fixed]), visitor)
    given = answers.typed | {key: it for key, it in fixed.items() if it is not None}
    visitor.send(visitor.form(**given), None)
    assert visitor.status == 200, visitor.errors
    assert "<x-bad" not in visitor.response.text
    return answers


@pytest.mark.parametrize("form_id", [each for each in IDS if not behaviour(each).screen])
def test_a_document_keeps_every_answer(scene, form_id):
    visitor, ids = scene
    kind = behaviour(form_id).about[0]
    query = {kind: ids[kind]} if kind in ids else {}
    answers = fill(visitor.go(f"documents/{form_id}/edit", query_string=query), form_id)
    saved = visitor.path
    assert "<x-bad" not in visitor.open(f"{saved}/edit").response.text
    assert {name: visitor.value(name) for name in answers.typed} == answers.typed
    assert missing_from(visitor.open(f"{saved}.pdf").response.data, answers) == []


def test_the_forms_with_their_own_screens_keep_every_answer(scene):
    visitor, ids = scene
    site = f"worksites/{ids['worksite']}"
    printed = {}

    def print_it(form_id, answers):
        printed[form_id] = missing_from(visitor.follow("PDF").response.data, answers)

    answers = fill(visitor.go(site).follow("Classer"), "sd-classification", missing=900)
    visitor.follow("Classification", ".list")
    print_it("sd-classification", answers)
    for form_id, subject in [("worksite", ids["worksite"]), ("sector", ids["sector"])]:
        visitor.go(f"reports/{form_id}/{subject}")
        form_id = f"sd-{form_id}-report"
        print_it(form_id, fill(visitor, form_id, start=None, end=None))
    answers = fill(visitor.go(f"victims/{ids['victim']}"), "app-victim", triage="ua")
    answers.printed = [each.removeprefix("☒") for each in answers.printed]  # it prints as a table
    visitor.go("victims")
    print_it("sd-victim-register", answers)
    answers = fill(visitor.go("log/new"), "app-note")
    visitor.go("log")
    print_it("sd-log", answers)
    visitor.go(site).submit("Nouveau croquis")
    sketch = visitor.path
    answers = fill(visitor.open(f"{sketch}/edit"), "app-sketch", background=None)
    visitor.open(sketch)
    print_it("sd-sketch", answers)
    assert printed == {each: [] for each in IDS if behaviour(each).screen}


def test_every_form_prints_blank_with_all_its_labels(scene):
    visitor, _ids = scene
    for form in official_forms():
        text = squeezed(pdf_text(visitor.go(f"documents/forms/{form.id}.pdf").response.data))
        printed = [each for each in form.fitted().sections if not each.unprinted]
        labels = [form.title.fr, *(field.label.fr for each in printed for field in each.fields)]
        assert [each for each in labels if squeezed(each) not in text] == [], form.id
