import time

from fieldapp import demo
from fieldapp.journal.transaction import Submission
from fieldapp.operations import command_chain


def test_the_demo_fits_a_wall_and_follows_the_record(tablet, serve, browse):
    tablet.folder.clock = time.time
    store = demo.create(tablet.folder)
    screen = browse(serve(), {"width": 1920, "height": 1080}, "fr-FR")
    screen.go("command")
    screen.tap("Écran mural")
    screen.sees("Période 3")
    size = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
    assert screen.page.evaluate(size) == [1920, 1080]
    store.submit(Submission("PC"), lambda tx: command_chain.take(tx, "Site Hérault"))
    screen.sees("Site Hérault", ".bearings")
    screen.tap("Plein écran")
    screen.page.locator("html:fullscreen").wait_for()
