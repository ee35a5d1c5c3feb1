"""Small GeoJSON files, and importing them."""

import json

from fieldapp.exchange.importing import Options, import_file
from fieldapp.journal.transaction import Submission


def feature(geometry, **properties):
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def point(lon=3.9309, lat=43.613, **properties):
    return feature({"type": "Point", "coordinates": [lon, lat]}, **properties)


def square(west=3, **properties):
    ring = [[west, 43], [west + 1, 43], [west + 1, 44], [west, 44], [west, 43]]
    return feature({"type": "Polygon", "coordinates": [ring]}, **properties)


def text_of(*features, **members):
    collection = {"type": "FeatureCollection", **members, "features": features}
    return json.dumps(collection, ensure_ascii=False)


def load(tablet, content, kind="worksites", name="survey.geojson", submission=None, **options):
    """`content` is a list of features, a text or bytes."""
    content = text_of(*content) if isinstance(content, list) else content
    content = content.encode() if isinstance(content, str) else content
    submission = submission or Submission()
    return import_file(tablet.store, submission, content, name, Options(kind, **options))


def stored(tablet, kind="worksite"):
    return tablet.ask(lambda state: state.find(kind))
