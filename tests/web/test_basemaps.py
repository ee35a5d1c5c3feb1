import pytest

from fieldapp.maps import basemaps
from fieldapp.web.views import basemaps as view


@pytest.fixture
def world(shared):
    return (shared / "samples/tiles/raster-geography-class.mbtiles").read_bytes()


def test_adding_showing_and_removing_a_basemap(visitor, tablet, world):
    visitor.go("map").follow("Add or remove basemaps")
    visitor.submit("Add the basemap", file=("<b>{{6*7}}'.pmtiles", world))
    assert visitor.texts(".basemap h2") == ["<b>{{6*7}}'.pmtiles"]
    assert "Pictures · zoom 0 to 1 · 0.5 MB On the map" in visitor.text(".basemap")
    tiles = f"/basemaps/{basemaps.active(tablet.folder).id}"
    tile = visitor.client.get(f"{tiles}/1/1/0")
    assert (tile.mimetype, len(tile.data)) == ("image/png", 20156)
    assert visitor.client.get(f"{tiles}/1/{10**30}/0").status_code == 204

    visitor.open("/basemaps/active", method="POST", data={"id": ""})
    assert visitor.texts(".basemap .tag") == []
    assert visitor.submit("Show on the map").texts(".basemap .tag") == ["On the map"]
    assert "No basemap yet" in visitor.submit("Delete from this tablet").text()
    assert visitor.client.get(f"{tiles}/1/1/0").status_code == 404


def test_a_refused_upload_leaves_nothing_behind(visitor, tablet, world, monkeypatch):
    def refusal(status=422, **answers):
        form = visitor.open("/basemaps").form("Add the basemap", **answers)
        return visitor.send(form, status).errors[""]

    assert refusal() == "Choose a file."
    assert "cut short, at 9000 bytes out of 490496" in refusal(file=("a", world[:9000]))
    monkeypatch.setattr(view, "UPLOAD_LIMIT", 2**20)
    assert refusal(413, file=("a", world * 3)) == "That is too large: the limit is 1 MB."
    assert list(tablet.folder.path.glob("basemaps/*")) == []


def test_the_map_opens_though_its_basemap_was_spoilt_or_lost(visitor, tablet, world):
    visitor.open("/basemaps").submit("Add the basemap", file=("World", world))
    basemap = basemaps.active(tablet.folder)
    basemap.path.write_bytes(world[:5000])
    assert "cannot be read" in visitor.open(f"/basemaps/{basemap.id}/0/0/0", 422).text()
    basemap.path.unlink()
    assert visitor.go("map").texts("[data-basemap][aria-pressed=true]") == ["No basemap"]
