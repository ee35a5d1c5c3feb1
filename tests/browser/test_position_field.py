from playwright.sync_api import expect

from fieldapp.journal.state import State
from fieldapp.operations import sectors, worksites
from support.browser import PHONE

RING = [[3.8, 43.5], [4.0, 43.5], [4.0, 43.7], [3.8, 43.7], [3.8, 43.5]]


def test_a_swapped_position_is_put_right_and_leads_to_its_sector(tablet, serve, browse):
    first = tablet.do(sectors.create, {})
    tablet.do(sectors.create, {"outline": {"type": "Polygon", "coordinates": [RING]}})
    tablet.do(worksites.create, {"sector": first, "position": [43.6131, 3.9309]})
    screen = browse(serve(), PHONE)
    screen.go("worksites/new")
    screen.fill("Position", "https://maps.app.goo.gl/AbCd")
    screen.sees("A short link", "fa-position")
    screen.fill("Position", "3,9309 43,6130")
    screen.tap("Swap them")
    screen.sees("A-1 is 11 m away", "fa-position")
    screen.tap("Choose sector B")
    expect(screen.page.get_by_text("Choose sector B")).to_be_hidden()
    screen.tap("Create")
    screen.sees("B-1", "h1")
    screen.tap("43.613000, 3.930900")
    screen.sees("43°36′46.8″N 3°55′51.2″E", ".notations")
    tablet.do(
        worksites.change,
        tablet.ask(State.find, "worksite", code="B-1")[0]["id"],
        {"name": "Mairie"},
    )
    screen.sees("Mairie", "main")
    screen.sees("DFCI", ".notations")
