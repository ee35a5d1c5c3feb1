def test_undoing_a_new_worksite_leads_to_the_list(on_site):
    assert on_site.submit("Undo").title == "Worksites"
    assert on_site.texts(".code") == []


def test_undoing_a_new_sub_site_leads_to_its_worksite(on_site):
    assert on_site.follow("Sub-site").submit().submit("Undo").title == "A-1"


def test_undoing_an_extraction_leaves_the_victim_form(on_site):
    on_site.follow("Mark victims").submit(live=1).submit("One extracted alive").submit("Undo")
    assert (on_site.title, on_site.figures()["Alive, still trapped"]) == ("A-1", "1")


def test_the_line_of_an_undoing_has_no_link_to_what_is_gone(on_site):
    on_site.submit("Undo").go("log")
    for address in [each["href"] for each in on_site.page.select("a.line")]:
        assert "Open the worksite" not in on_site.open(address).text()


def test_an_undone_action_is_restored_from_the_log(on_site):
    on_site.submit("Undo").go("log")
    on_site.open(on_site.page.select_one("a.line:has(del)")["href"]).submit("Restore")
    assert on_site.go("worksites").texts(".code") == ["A-1"]


def test_what_later_actions_rely_on_is_not_undone(on_site):
    on_site.another().follow("Mark victims").submit(live=1)
    assert "Undo them first" in on_site.refused("Undo")[""]


def test_a_note_is_set_back_but_not_into_the_future(visitor):
    visitor.go("log/new").submit(text="Réplique").follow("Réplique")
    assert "still to come" in visitor.refused(at="2026-12-21T13:00")["at"]
    visitor.submit(at="2026-12-21T10:30")
    assert any(e.startswith("10:30") and "Réplique" in e for e in visitor.texts("a.line"))


def test_a_note_set_back_by_mistake_is_brought_to_now(visitor):
    visitor.go("log/new").submit(text="Réplique", at="2026-12-21T10:30")
    visitor.follow("Réplique").submit(at=None)
    assert not any(each.startswith("10:30") for each in visitor.texts("a.line"))
