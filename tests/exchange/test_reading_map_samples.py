"""The expected values are those of the samples' README."""

from collections import Counter

import gpxpy
import pytest

from fieldapp.doctrine.geometry import parts, vertices
from support.mapfiles import read, zipped

ZENITH, FACULTIES = (3.930920, 43.613037), (3.856834, 43.653371)
SAMPLES = {  # features, vertices, first vertex, a property of the first feature
    "gpx/garmin-etrex20x-track.gpx": (1, 104, (13.714210, 45.273519), "2020-12-18T06:15:50Z"),
    "gpx/gpsbabel-1.0-waypoints-tracks.gpx": (15, 303, (14.357652, 45.772163), "001"),
    "gpx/route.gpx": (1, 55, (13.726696, 45.278764), None),
    "gpx/apple-watch-track.gpx": (1, 44, (-81.097216, 32.064999), None),
    "kml/google-kml-samples.kml": (20, None, (-122.082204, 37.422290), "Simple placemark"),
    "kml/multigeometry.kml": (1, 4, (-122.442559, 37.806664), None),
    "kml/gx-track.kml": (1, 7, (-122.207881, 37.371915), None),
    "kml/montpellier-quartiers.kml": (7, 3950, FACULTIES, "HOPITAUX-FACULTES"),
    "kml/montpellier-hebergement-urgence.kml": (5, 5, ZENITH, "Zénith"),
    "geojson/communes-06.geojson": (163, None, (6.93633, 43.87988), "06001"),
    "geojson/montpellier-quartiers.geojson": (7, 3950, FACULTIES, "HOPITAUX-FACULTES"),
    "geojson/montpellier-hebergement-urgence.geojson": (5, 5, ZENITH, "Zénith"),
    "geojson/poi-crs84.geojson": (3, 3, (4.136485, 44.051879), "Conservatoire de la Figue"),
}


@pytest.fixture
def sample(shared):
    return lambda name, **hints: read((shared / "samples" / name).read_bytes(), **hints)


def points(reading):
    return [v[:2] for each in reading.features if each.geometry for v in vertices(each.geometry)]


def kinds(reading):
    return Counter(each.geometry and each.geometry["type"] for each in reading.features)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_gives_its_reading_zipped_or_not(sample, shared, name):
    features, count, first, value = SAMPLES[name]
    reading = sample(name)
    assert len(reading.features) == features
    assert count in (None, len(points(reading)))
    assert points(reading)[0] == pytest.approx(first, abs=1e-6)
    assert value is None or value in reading.features[0].properties.values()
    packed = zipped({name.upper(): (shared / "samples" / name).read_bytes(), "README.txt": "x"})
    assert read(packed).features == reading.features


def test_googles_samples_keep_their_hole_and_say_what_is_not_read(sample):
    reading = sample("kml/google-kml-samples.kml")
    assert kinds(reading) == {"Point": 4, "LineString": 6, "Polygon": 9, None: 1}
    shapes = [each.geometry for each in reading.features if each.geometry]
    assert sum(len(rings) - 1 for each in shapes for rings in parts(each, "Polygon")) == 1
    assert reading.remarks == ["Image overlays and network links are not read: 8."]
    assert kinds(sample("kml/google-kml-samples.kml", layer="paths")) == {"LineString": 6}


def test_tracks_agree_with_gpxpy_and_an_empty_one_has_no_geometry(sample, shared):
    name = "gpx/gpsbabel-1.0-waypoints-tracks.gpx"
    tracks = sample(name, layer="tracks")
    counts = [len([*vertices(t.geometry)]) if t.geometry else 0 for t in tracks.features]
    assert counts == [0, 173, 52, 2, 44, 2, 2, 21]
    walked = gpxpy.parse((shared / "samples" / name).read_text()).walk(only_points=True)
    for ours, theirs in zip(points(tracks), walked, strict=True):
        assert ours == pytest.approx([theirs.longitude, theirs.latitude], abs=1e-7)


def test_undeclared_lambert_93_is_said_and_agrees_with_its_twin_to_a_metre(sample):
    metres = sample("geojson/montpellier-hebergement-urgence.geojson")
    assert any("read as Lambert-93" in each for each in metres.remarks)
    twin = sample("kml/montpellier-hebergement-urgence.kml")
    for one, other in zip(points(metres), points(twin), strict=True):
        assert one == pytest.approx(other, abs=6e-6)


def test_communes_and_footprints_are_all_there(sample):
    assert kinds(sample("geojson/communes-06.geojson")) == {"Polygon": 161, "MultiPolygon": 2}
    reading = sample("disaster/amatrice-2016-buildings.geojson")
    assert kinds(reading) == {"Polygon": 1866, "MultiPolygon": 1}
    assert Counter(each.properties["grading"] for each in reading.features) == {
        "Completely Destroyed": 388,
        "Highly Damaged": 205,
        "Moderately Damaged": 280,
        "Negligible to slight damage": 187,
        "Not Affected": 807,
    }
