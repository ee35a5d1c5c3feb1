from playwright.sync_api import expect

from fieldapp.operations import worksites
from support import scene
from support.browser import PHONE


def test_the_text_holds_still_and_says_when_the_record_moved(tablet, serve, browse):
    site = scene.worksite(tablet, scene.sector(tablet, "B"), address="2 rue Haute")
    screen = browse(serve(), PHONE, permissions=["clipboard-read", "clipboard-write"])
    screen.go(f"worksites/{site}")
    screen.tap("Read a message")
    screen.sees("Chantier Bravo 1.", ".script")
    screen.tap("Copy")
    screen.sees("The text is copied.")
    assert "JE SUIS : Chantier B-1." in screen.page.evaluate("navigator.clipboard.readText()")

    tablet.do(worksites.change, site, {"address": "9 rue Basse"})
    screen.sees("The record has changed", "#freshness")
    screen.sees("2 rue Haute", ".script")
    screen.tap("Mark as sent")
    screen.sees("read it again", "#toast")
    screen.tap("Reload")
    screen.sees("9 rue Basse", ".script")
    screen.tap("Mark as sent")
    screen.sees("Sent", ".heading")
    expect(screen.page.locator(".save")).to_have_count(0)
