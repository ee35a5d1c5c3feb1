"""Reference layers: footprints, streets and other features drawn under the worksites."""

from fieldapp.journal.entry import Values, canonical
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import amendments


def add(tx: Transaction, name: str, features: list[Values], attribution: str | None) -> str | None:
    """Store GeoJSON features in WGS 84. Returns None if the same ones are already a layer."""
    collection = canonical({"type": "FeatureCollection", "features": features})
    content = tx.put_blob(collection.encode())
    if tx.find("layer", content=content):
        return None
    fields = {"name": name, "content": content, "count": len(features), "attribution": attribution}
    return str(tx.create("layer", fields, {"action": "layer.added", "name": name})["id"])


def remove(tx: Transaction, layer_id: str) -> None:
    """Undo the action that added it, so the log can restore it. Worksites made from it stay."""
    amendments.undo(tx, tx.get("layer", layer_id)["submission"])


def geojson(state: State, layer: Record) -> bytes:
    return state.blob(layer["content"]) or b'{"type":"FeatureCollection","features":[]}'
