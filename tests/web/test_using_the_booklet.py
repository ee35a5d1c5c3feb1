from support.pictures import opened


def test_a_victims_line_leads_to_their_one_extrication_form(on_site):
    worksite = on_site.go("worksites").follow("A-1").path
    on_site.open(f"{worksite}/locations/new").submit(live=1)
    on_site.open(worksite).submit("One extracted alive")
    on_site.go("victims").follow("Extrication form").submit(handed_to="Helicopter")
    draft = on_site.path
    assert "Helicopter" in on_site.go("victims").text(".list")
    assert on_site.open(worksite).follow("Extrication form").path == draft


def test_the_aide_memoire_has_its_tables_and_every_picture(visitor):
    visitor.follow("Aide-mémoire")
    assert visitor.texts("#letters-2015 .badge") == list("ABCEDF")
    steps = [each["alt"] for each in visitor.page.select("#victims img")]
    assert steps == ["V", "V L-2 D-1", "V D-1 L-1", "V D-2", "V"]
    for address in [each["src"] for each in visitor.page.select("main img")]:
        assert opened(visitor.client.get(address).data).format == "PNG"
    assert "Trois coups brefs, répétés" in visitor.another("fr").open("/aide").text("#signals")
    visitor.open("/aide/other.png", 404)
