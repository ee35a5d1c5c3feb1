"""The list of disputes, as its readers meet it."""

import pytest

from fieldapp.operations import documents, issuing, register, worksites
from fieldapp.operations.subjects import Subject
from fieldapp.web.app import create_app
from support import scene
from support.joining import joined
from support.visitor import Visitor


@pytest.fixture
def apart(tablet, tmp_path):
    tablet.clock.set("20:00")
    site = scene.worksite(tablet, scene.sector(tablet))
    line = tablet.do(register.add, site, {})
    draft = tablet.do(lambda tx: issuing.save(tx, message(tx, site), {}))
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        yield other, site, line, draft


def message(tx, site):
    return documents.new(tx, "sd-ambiance", Subject("worksite", site), tx.at)


def test_a_clash_is_announced_settled_and_undone(tablet, apart):
    other, site, _line, _draft = apart
    tablet.do(worksites.change, site, {"name": "École <b>"})
    other.do(worksites.change, site, {"name": "Mairie"})
    scene.exchange(tablet, other)
    visitor = Visitor(create_app(tablet.folder)).open("/")
    assert "To settle: 1." in visitor.go("command").text()
    visitor.go(f"worksites/{site}").follow("Settle", ".to-settle")
    assert sorted(visitor.texts(".side strong")) == ["Mairie", "École <b>"]
    visitor.submit("Keep this", ".side:not(.shown)")
    assert "Nothing to settle." in visitor.text()
    visitor.submit("Undo")
    assert len(visitor.go("settle").texts(".dispute")) == 1


def test_a_display_gets_no_name_and_a_leader_no_button(tablet, apart):
    other, _site, line, _draft = apart
    for each, name in ((tablet, "Zoé Quill"), (other, "Zoé Quil")):
        each.do(register.change, line, {"names": name})
    scene.exchange(tablet, other)
    host = Visitor(create_app(tablet.folder)).open("/")
    display = joined(host, "display")
    assert "Zoé" not in display.go("command").text() + display.go("settle", 403).text()
    leader = joined(host, "leader").go("settle")
    assert "Zoé Quill" in leader.text()
    assert leader.texts(".dispute button") == []


def test_a_draft_answered_twice_then_sent_twice(tablet, apart):
    other, _site, _line, draft = apart
    visitor = Visitor(create_app(tablet.folder)).open("/")
    form = tablet.ask(lambda state: documents.saved(state, draft, 0).form)
    asked = next(f for f in form.fields if f.type in ("text", "longtext") and not f.computed)
    for each, text in ((tablet, "Façade nord"), (other, "Façade sud")):
        each.do(lambda tx, t=text: tx.update("draft", draft, {documents.TYPED + asked.key: t}))
    scene.exchange(tablet, other)
    assert visitor.go("settle").texts(".dispute h2") == [
        f"A-1 First impression message · {asked.title}"
    ]
    for each in (tablet, other):
        each.do(lambda tx: issuing.issue(tx, documents.saved(tx, draft, tx.at)))
    scene.exchange(tablet, other)
    assert visitor.go("settle").texts(".dispute h2") == [
        "Issued twice under one number: A-1, no. 1"
    ]
    assert "Nothing to settle." in visitor.submit("Noted: keep both").text()
