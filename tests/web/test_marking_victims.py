def lines(visitor):
    return [each["alt"] for each in visitor.page.select(".location img")]


def test_an_extraction_strikes_the_line_and_opens_the_register(on_site):
    on_site.follow("Mark victims").submit(live=2, dead=1)
    assert on_site.submit("One extracted alive").title == "Victim no. 1"
    on_site.submit(triage="ua")
    assert lines(on_site) == ["V L-2 struck D-1 L-1"]
    totals = on_site.follow("Victims").figures()
    assert (totals["Alive, still trapped"], totals["UA"], totals["Total"]) == ("1", "1", "1")


def test_a_double_tap_marks_one_person(on_site):
    form = on_site.follow("Mark victims").submit().form("Alive")
    assert lines(on_site.send(form).send(form)) == ["V L-1"]


def test_two_people_cannot_extract_the_same_last_victim(on_site):
    on_site.follow("Mark victims").submit(live=1).another().submit("One extracted alive")
    assert any(on_site.refused("One extracted alive").values())
    assert on_site.go("command").figures()["Rescued"] == "1"


def test_two_people_placing_the_same_v_do_not_double_the_count(on_site):
    on_site.follow("Classify").submit(missing=2, confirmed_live=2)
    on_site.another().submit("Place the V")
    assert "Meanwhile" in on_site.refused("Place the V")["live"]
    assert on_site.go("command").figures()["Alive, still trapped"] == "2"


def test_a_victim_who_was_not_trapped_is_in_the_register_but_not_rescued(on_site):
    on_site.follow("Victim who was not trapped").submit(triage="imp", names="Zoé Essai")
    assert on_site.figures()["Rescued"] == "0"
    assert on_site.go("victims?q=zoe").texts(".code") == ["A-1/1"]
