"""Writing GeoJSON."""

import json
from collections.abc import Iterable

from fieldapp.journal.entry import Values


def write(features: Iterable[Values], **members: object) -> bytes:
    """One feature to a line, so that people and line-based tools can read it."""
    head = json.dumps({"type": "FeatureCollection", **members}, ensure_ascii=False)[:-1]
    lines = ",\n".join(json.dumps(each, ensure_ascii=False) for each in features)
    return f'{head}, "features": [\n{lines}\n]}}\n'.encode()
