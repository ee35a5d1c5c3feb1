import re
from urllib.parse import parse_qsl, urlsplit

import pytest

from fieldapp import demo
from fieldapp.web.app import create_app
from support.tablet import Tablet
from support.visitor import Visitor

HOSTILE = "<x-bad>\"'{{6*7}}{#${a}%s&lt;Ж中ع🚒"
GARBAGE = ["9" * 10, "-\x00é" + HOSTILE]
PARAMETERS = "q sector state letter triage page start end done back worksite corrects focus"
ANSWERS = (200, 302, 404, 422)
# What differs between addresses of one kind. Every form and the ZIP have tests of their own.
ID = re.compile(r"[0-9a-f]{32}|(?<=/figures/).*|\b(?:sd|msg)-(?!ambiance)[a-z-]+")


def crawl(visitor):
    """Open every kind of address that links lead to, once."""
    waiting, kinds = ["/"], []
    while waiting:
        address = waiting.pop(0)
        parts = urlsplit(address)
        kind = ID.sub("ID", parts.path), {name for name, _value in parse_qsl(parts.query)}
        if parts.scheme != "data" and kind not in kinds and not parts.path.endswith(".zip"):
            kinds.append(kind)
            visitor.open(address)
            links = visitor.page.select("a[href], img[src], link[href], script[src]")
            waiting += [
                (each.get("href") or each["src"]).partition("#")[0] or "/" for each in links
            ]
            yield address


def fill_everything(visitor, text):
    for path, more in [
        ("settings", {}),
        ("/me", {}),
        ("sectors/new", {"letter": "A"}),
        ("teams/new", {"team_class": "heavy"}),
        ("log/new", {}),
        ("worksites/new", {"position": "43.6, 3.9"}),
    ]:
        type_everywhere(visitor.open(path) if path == "/me" else visitor.go(path), text, **more)
    type_everywhere(visitor, text, missing=3)
    visitor.follow("Assign a team").submit()
    type_everywhere(visitor.follow("Mark victims"), text, live=2)
    type_everywhere(visitor.submit("One extracted alive"), text)
    type_everywhere(visitor.follow("Worksite report"), text)
    type_everywhere(visitor.go("reports").follow("New report"), text)


def type_everywhere(visitor, text, **more):
    boxes = visitor.page.select(".is-text input, .is-longtext textarea")
    visitor.submit(**{box["name"]: text for box in boxes} | more)


@pytest.mark.parametrize("language", ["fr", "en"])
def test_every_link_of_the_demo_leads_somewhere_marked_as_an_exercise(tablet, language):
    tablet.clock.set("20:00")
    demo.create(tablet.folder, worksites=12)
    visitor = Visitor(create_app(tablet.folder), language)
    pages = 0
    for address in crawl(visitor):
        is_export = visitor.path.endswith(".html")
        if visitor.page.html and visitor.path.startswith("/i/") and not is_export:
            pages += 1
            assert visitor.page.html["lang"] == language
            assert visitor.text("header .exercise") in ("Exercise", "Exercice"), address
            assert not re.search(r"\bNone\b|%\(|Undefined", visitor.text()), address
            assert "HX-Request" in visitor.response.vary
    assert pages > 30


@pytest.mark.parametrize("edition", ["2015", "2020"])
def test_hostile_text_in_every_field_stays_text(tmp_path, edition):
    tablet = Tablet(tmp_path, edition=edition)
    visitor = Visitor(create_app(tablet.folder))
    fill_everything(visitor, HOSTILE)
    for address in crawl(visitor):
        if visitor.page.html:
            assert "<x-bad" not in visitor.response.text, address
            # /trust has no header, and an exported map withholds what is also a victim's name.
            if not visitor.path.endswith(("/trust", ".html")):
                assert HOSTILE in visitor.text("header"), address
    tablet.folder.close()


def test_garbage_in_an_address_gets_a_page_or_a_message(visitor):
    fill_everything(visitor, "Essai")
    paths = {urlsplit(each).path for each in crawl(visitor) if "/figures/" not in each}
    paths |= {visitor.go("reports/sector/all/figures/victims.dead.period").path}
    paths |= {visitor.go("map/features").path}
    for path in sorted(each for each in paths if not each.startswith("/static")):
        for garbage in GARBAGE:
            for names in (PARAMETERS.split(), PARAMETERS.split()[:-3]):
                query = dict.fromkeys(names, garbage)
                assert visitor.client.get(path, query_string=query).status_code in ANSWERS


def test_unknown_ids_get_a_message_on_every_route(on_site):
    incident, unexplained = on_site.path.split("/")[2], []
    for rule in on_site.app.url_map.iter_rules():
        # Giving up what never arrived is no error, and the API takes no id.
        if not rule.endpoint.startswith(
            ("offline.withdraw", "importing.abandon", "feed.")
        ) and rule.arguments - {
            "incident",
            "tab",
            "setting",
            "role",
            *(rule.defaults or ()),
        }:
            path = re.sub(r"<any\((\w+).*?>", r"\1", rule.rule.replace("<incident>", incident))
            for method in rule.methods & {"GET", "POST"}:
                address = re.sub("<.*?>", "0" * 32, path)
                on_site.open(address, None, method=method, data={"_key": "1" * 32})
                if on_site.status not in (404, 422) or not on_site.errors[""]:
                    unexplained.append((method, rule.rule, on_site.status))
    assert unexplained == []


def test_a_wrong_address_within_an_exercise_is_still_marked(visitor):
    visitor.go("settings").submit(exercise="Yes")
    assert visitor.go("nowhere", 404).text("header .exercise") == "Exercise"
    assert visitor.follow("Worksites", "main").title == "Worksites"
