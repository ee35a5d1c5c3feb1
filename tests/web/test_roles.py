"""Who may do what, written from docs/security.md by address and not from the app's own table."""

import re

import pytest

from fieldapp.operations import places
from fieldapp.web import permissions
from fieldapp.web.app import create_app
from support.joining import joined, stranger
from support.visitor import Visitor

ROLES = ["stranger", "display", "leader", "chief", "commander", "tablet"]
# The first line that fits gives the lowest role. ~ is the incident.
EXPECTED = [
    ("stranger", r"GET /(healthz|static/.*|sw\.js|manifest\.webmanifest|icons/.*|trust.*)"),
    ("stranger", r"\w+ /(join|leave|me/language)"),
    ("display", r"GET (/|/worksites|~/|~/0+|~/version|~/command|~/deadlines/strip|~/worksites)"),
    ("display", r"GET (~/map(/folium\.js|/features|/outlines|/cards/.*)?|/basemaps/0+/1/1/1)"),
    ("stranger", r"GET /link/authority"),
    ("tablet", r"\w+ (/pair|~?/link/.*)"),  # or, for /link/, a paired tablet's token
    ("tablet", r"\w+ ~?/(incidents|basemaps|backups|sharing|ending).*"),
    ("tablet", r"\w+ ~?/relay.*"),
    ("tablet", r"GET /api/v1/.*"),  # nobody, without a token
    ("commander", r"\w+ ~/api.*"),
    ("commander", r"POST ~/files/(zip/)?names"),
    ("commander", r"\w+ ~/(settings|devices.*|periods/.+|files/import.*|requests/0+/grant)"),
    ("chief", r"\w+ ~/(files.*|sectors/.+|map/sectors/.*|handovers/new|cos.*|.*/pin)"),
    ("chief", r"\w+ ~/requests/0+/.*"),
    ("chief", r"POST ~/settle"),
    ("leader", r"GET ~/settle"),
    ("leader", r"GET ~/action-plan.*"),
    ("commander", r"\w+ ~/bundles/.+"),
    ("chief", r"GET ~/tablets"),
    ("commander", r"\w+ ~/tablets/.+"),
    ("chief", r"\w+ ~/merge/.*"),
    ("leader", r"\w+ (/me|~?/aide.*|~?/positions/.*|~/(sectors|periods|handovers/.*|requests.*))"),
    ("leader", r"\w+ ~/(worksites|locations|clearances|victims|photos|pictures|sketches|map)\b.*"),
    ("leader", r"\w+ ~/(log|messages|documents|reports|teams|statuses|deadlines|diagram)\b.*"),
    ("leader", r"\w+ ~/(addresses|offline|radio|pack)\b.*"),
]
OFFERS = [
    *("Map", "Victims", "Log", "New sector", "Files", "Handover"),
    *("Incident settings", "People and devices", "Sharing", "Incidents"),
]
NAME = "Zéphyrine Quillembois"
POINT = {"type": "Point", "coordinates": [3.9, 43.6]}


def every_route(app, record="0" * 32):
    for rule in app.url_map.iter_rules():
        path = rule.rule.replace("/i/<incident>", "~")
        path = re.sub(r"<int.*?>", "1", re.sub(r"<any\('?(\w+).*?>", r"\1", path))
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
            yield method, re.sub("<.*?>", record, path)


def lowest_role(method, path):
    fitting = [role for role, pattern in EXPECTED if re.fullmatch(pattern, f"{method} {path}")]
    assert fitting, f"say who may {method} {path}"
    return fitting[0]


def ask(visitor, method, path, incident=None):
    incident = incident or visitor.app.extensions["folder"].current
    return visitor.client.open(path.replace("~", f"/i/{incident}"), method=method)


def test_every_endpoint_is_declared_and_every_declaration_is_used(visitor):
    endpoints = set(visitor.app.view_functions)
    others = endpoints - set(permissions.ENDPOINTS)
    assert {each.partition(".")[0] for each in others} <= set(permissions.BLUEPRINTS)
    assert set(permissions.ENDPOINTS) <= endpoints
    assert set(permissions.BLUEPRINTS) <= set(visitor.app.blueprints)


@pytest.mark.parametrize("role", ROLES[:-1])
def test_each_role_gets_its_routes_and_no_others(visitor, role):
    device = stranger(visitor.app) if role == "stranger" else joined(visitor, role)
    refusal = 401 if role == "stranger" else 403
    got, expected = {}, {}
    for route in sorted(every_route(visitor.app), key=lambda route: route == ("POST", "/leave")):
        status = ask(device, *route).status_code
        got[route] = status if status in (401, 403) else "in"
        expected[route] = "in" if ROLES.index(role) >= ROLES.index(lowest_role(*route)) else refusal
        if route[1].startswith("/api/"):
            expected[route] = 401
    assert got == expected


def test_no_file_is_opened_for_a_stranger_or_for_another_incident(visitor, tablet, monkeypatch):
    commander, nobody = joined(visitor, "commander"), stranger(visitor.app)
    opened = []
    monkeypatch.setattr(tablet.folder, "open", opened.append)
    for method, path in every_route(visitor.app):
        ask(nobody, method, path)
        if path.startswith("~"):
            assert ask(commander, method, path, "f" * 32).status_code == 403
    assert opened == []


def test_an_undeclared_route_is_for_the_tablet_alone(tablet):
    app = create_app(tablet.folder)
    app.add_url_rule("/forgotten", "forgotten", lambda: "secret")
    own = Visitor(app).open("/forgotten")
    stranger(app).open("/forgotten", 401)
    joined(own, "commander").open("/forgotten", 403)


def test_what_a_role_may_not_use_is_not_offered(on_site):
    def offered(device):
        found = set()
        for page in (on_site_path, "command", "sectors", "map"):
            device.go(page, None)
            found |= set(device.texts("a[href], form.action button"))
        return found & set(OFFERS)

    on_site_path = on_site.path.split("/", 3)[3]
    assert offered(on_site) == set(OFFERS)
    assert offered(joined(on_site, "commander")) == set(OFFERS[:-2])
    assert offered(joined(on_site, "chief")) == set(OFFERS[:-4])
    assert offered(joined(on_site, "leader")) == set(OFFERS[:3])
    assert offered(joined(on_site, "display")) == {"Map"}


def test_a_planted_name_is_in_nothing_that_the_display_can_fetch(on_site, tablet):
    tablet_user, site = on_site, re.search("worksites/(\\w+)", on_site.path)[1]
    said = f"chez {NAME.upper()} & fils"
    for path, more in [
        (f"worksites/{site}/edit", {"position": "43.6, 3.9"}),
        (f"worksites/{site}/classify", {"hazard_details": said}),
        (f"worksites/{site}/locations/new", {"live": 2}),
        (f"worksites/{site}/victims/new", {"names": NAME}),
        ("sectors/new", {"letter": "B"}),
        ("teams/new", {"team_class": "heavy"}),
        ("requests/new", {}),
        ("log/new", {}),
        ("settings", {}),
    ]:
        boxes = tablet_user.go(path).page.select(".is-text input, .is-longtext textarea")
        tablet_user.submit(**{box["name"]: said for box in boxes} | more)
    place = tablet.do(places.add, "hazard", POINT, said)
    sector = tablet.ask(lambda state: state.find("sector"))[-1]["id"]
    cards = [f"worksite/{site}", f"place/{place}", f"sector/{sector}"]
    paths = {path for method, path in every_route(on_site.app, site) if method == "GET"}
    paths |= {f"~/map/cards/{card}" for card in cards} | {"~/command?wall=1"}

    def telling(device, paths):
        answers = {path: ask(device, "GET", path).data.lower() for path in paths}
        return {path for path, data in answers.items() if b"quillemb" in data or b"phyrine" in data}

    display = joined(tablet_user, "display")
    assert telling(display, paths) == set()
    planted = {"~/victims", "~/worksites", "~/map/features", *(f"~/map/cards/{c}" for c in cards)}
    assert telling(joined(tablet_user, "leader"), planted) == planted
    assert "chez [nom retiré] & fils" in display.go("worksites").text(".worksite")
    for search in ("quillembois", "personne"):
        assert display.go(f"worksites?q={search}").texts(".worksite .code") == ["A-1"]
