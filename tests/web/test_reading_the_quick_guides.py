"""One page for each role, from the first screen and from the menu."""


def test_the_first_screen_leads_to_the_guide_of_each_role(visitor):
    visitor.open("/incidents").follow("Quick guide", within="main")
    for role, tap in [
        ("Sector chief", "Assign a team"),
        ("Column commander", "Incident report"),
        ("Team leader", "Mark victims"),
    ]:
        page = visitor.follow(role).page
        assert tap in [each.text for each in page.select(".guide .taps b")]


def test_the_guide_opened_from_the_menu_keeps_the_tabs(on_site):
    assert on_site.follow("Quick guide", within=".menu").page.select_one(".tabs")
