from fieldapp.exchange import exporting
from fieldapp.operations import layers, places, worksites

HOSTILE = "</script><!--<script><img src=x onerror=alert(1)> {{6*7}} {#3 ${1}"


def test_the_map_opens_from_disk_and_text_stays_text(tablet, chromium, tmp_path):
    point = {"type": "Point", "coordinates": [3.9, 43.6]}
    tablet.do(worksites.create, {"name": HOSTILE, "position": [43.6, 3.9]})
    tablet.do(worksites.create, {"name": "Nowhere"})
    tablet.do(layers.add, HOSTILE, [{"geometry": point, "properties": {"name": HOSTILE}}], HOSTILE)
    for lon in (3.89, 3.91):
        tablet.do(places.add, "pma", point | {"coordinates": [lon, 43.6]}, HOSTILE)
    request = exporting.Request(False, tablet.clock(), tablet.folder)
    file = tmp_path / "map.html"
    file.write_bytes(tablet.ask(exporting.write, "all", "html", request))

    with chromium.new_context(offline=True) as context:
        page, asked, faults = context.new_page(), [], []
        page.on("request", lambda request: asked.append(request.url))
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.goto(file.as_uri())
        page.click("#map")
        popup = page.inner_text(".leaflet-popup-content")
        assert HOSTILE in popup
        assert "Waiting" in popup
        assert HOSTILE in page.inner_text(".leaflet-control-attribution")
        assert HOSTILE in page.text_content(".leaflet-control-layers-overlays")
        assert "Not on the map: no position" in page.inner_text("aside")
        assert "Redistribution and use" in page.text_content("aside pre")
        assert "Situation at" in page.inner_text("header")
        assert (asked, faults, page.locator("img").count()) == ([file.as_uri()], [], 0)
