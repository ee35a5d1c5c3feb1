from fieldapp.operations import log, register
from support import scene
from support.joining import joined


def test_names_leave_only_by_the_logged_form(tablet, visitor):
    tablet.do(register.add, scene.worksite(tablet), {"names": "Zoé Quillembois"})
    plain = visitor.go("files/victims.csv?names=1").response
    assert "Quillembois" not in plain.text
    assert "essai-victims.csv" in plain.headers["Content-Disposition"]
    named = visitor.go("files").submit("CSV", "#with-names [aria-label=Victims]").response
    assert "Zoé Quillembois" in named.text
    assert tablet.ask(log.lines)[0]["text"] == "Exported with victims’ names: victims.csv."
    assert "Choose from: csv, xlsx" in visitor.go("files/teams.gpx", 422).text()


def test_a_sector_chief_is_offered_no_names(visitor):
    page = joined(visitor, "chief").go("files").text()
    assert "without victims’ names" in page
    assert "with victims’ names" not in page
