import time

import pytest

from fieldapp.journal.folder import DataFolder
from fieldapp.maps import basemaps
from fieldapp.web.app import create_app
from support.ranges import RangeServer
from support.visitor import Visitor


@pytest.fixture
def monaco(shared):
    path = shared / "samples/tiles/vector-monaco-protomaps-v4.pmtiles"
    with RangeServer(path.read_bytes()) as server:
        yield server


def ended(visitor):
    while visitor.page.progress:
        time.sleep(0.02)
        visitor.reload()
    return visitor


def test_the_area_starts_around_the_worksites_and_the_address_blank(visitor):
    for position in ("43.70, 7.40", "43.80, 7.42"):
        visitor.go("worksites/new").submit("Create", position=position)
    visitor.open("/basemaps/fetch")
    # Half of 11.1 km, and a margin of 2 km.
    found = [visitor.value(name) for name in ("url", "centre", "radius")]
    assert found == ["", "43.750000, 7.410000", "8"]


def test_mistakes_come_back_as_typed(visitor, monaco):
    visitor.go("basemaps/fetch")
    assert list(visitor.refused(url="planet.pmtiles")) == ["url"]
    assert list(visitor.refused(url=monaco.url)) == ["centre"]
    assert list(visitor.refused(centre="48.85, 2.35", radius=0)) == ["radius"]
    assert list(visitor.refused(radius=3, bbox="1,2,3")) == ["bbox"]
    assert not monaco.asked
    assert "outside the file" in ended(visitor.submit(bbox="")).text("[role=alert]")
    visitor.follow("Change the request")
    assert (visitor.value("url"), visitor.value("centre")) == (monaco.url, "48.850000, 2.350000")


def test_an_area_is_fetched_before_any_incident_and_only_once(tmp_path, monaco):
    folder = DataFolder(tmp_path)
    visitor = Visitor(create_app(folder)).open("/basemaps/fetch")
    ended(visitor.submit(url=monaco.url, centre="43.737, 7.425", radius=1, max_zoom=13))
    assert (visitor.figures()["Maximum zoom"], len(monaco.asked)) == ("13", 2)
    button = visitor.form("Download")
    assert "“Area around 43.737, 7.425” is on the tablet" in ended(visitor.send(button)).text()
    requests = len(monaco.asked)
    assert not visitor.send(button).page.progress
    assert (len(monaco.asked), basemaps.active(folder).max_zoom) == (requests, 13)
