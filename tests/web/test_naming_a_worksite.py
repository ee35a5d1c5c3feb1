def test_worksites_and_sub_sites_get_their_codes(on_site):
    assert on_site.title == "A-1"
    assert on_site.follow("Sub-site").submit("Create").title == "A-1a"
    assert on_site.go("worksites/new").submit("Create and classify").title == "Classify A-2"


def test_the_search_ignores_accents_and_case(on_site):
    on_site.go("worksites/new").submit("Create", address="Gare")
    assert on_site.go("worksites?q=EGLISE").texts(".code") == ["A-1"]
    assert on_site.go("worksites?q=a2").texts(".code") == ["A-2"]


def test_an_invalid_form_comes_back_as_typed_with_the_error_at_its_field(on_site):
    typed = {"position": "95, 3", "address": " Gare ", "limits": "\nnord\nsud"}
    typed["arrow"] = on_site.go("worksites/new").page.select("[name=arrow]")[2]["value"]
    assert on_site.refused("Create", **typed).keys() == {"position"}
    assert {name: on_site.value(name) for name in typed} == typed
    assert on_site.submit("Create", position="43,6130 3,9309").title == "A-2"


def test_a_stale_form_leaves_alone_what_it_did_not_change(on_site):
    other = on_site.follow("Edit").another()
    other.submit(address="Gare")
    assert on_site.submit(name="École").text("h1 + p") == "École, Gare"


def test_a_stale_form_asks_before_replacing_what_someone_else_changed(on_site):
    on_site.follow("Edit").another().submit(address="Gare")
    assert "“Gare”" in on_site.refused(address="Mairie")["address"]
    assert on_site.submit().text("h1 + p") == "Mairie"


def test_a_double_tap_makes_one_worksite(on_site):
    form = on_site.go("worksites/new").form("Create")
    assert on_site.send(form).send(form).title == "A-2"
    assert on_site.go("worksites").texts(".code") == ["A-1", "A-2"]
