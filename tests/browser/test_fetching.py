import threading

from playwright.sync_api import expect

from support.ranges import RangeServer


def test_a_download_is_followed_cancelled_and_tried_again(tablet, serve, browse, shared):
    sample = shared / "samples/tiles/vector-monaco-protomaps-v4.pmtiles"
    server, gate = serve(), threading.Event()
    page = browse(server).page
    with RangeServer(sample.read_bytes()) as remote:
        page.goto(f"{server.url}/basemaps/fetch")
        page.get_by_label("Address of the PMTiles file").fill(remote.url)
        page.get_by_label("Name of the basemap").fill("<b>{{6*7}}")
        page.locator("#f-centre").fill("43.737, 7.425")
        page.get_by_role("button", name="Estimate the size").tap()
        expect(page.locator("main")).to_contain_text("covers only this part")
        remote.before = lambda start: 0 < start < 600_000 and gate.wait()  # holds back the tiles
        page.get_by_role("button", name="Download").tap()
        expect(page.locator("progress")).to_have_attribute("value", "0")
        page.get_by_role("button", name="Cancel").tap()
        expect(page.locator("main")).to_contain_text("Cancelling…")
        gate.set()
        expect(page.locator("main")).to_contain_text("Cancelled. Nothing was kept.")
        assert list(server.data.glob("basemaps/*")) == []
        page.get_by_role("button", name="Try again").tap()
        expect(page.locator("main")).to_contain_text("“<b>{{6*7}}” is on the tablet")
