"""What a picture field holds: `{"blob": hash}` when stored, `{"png": bytes}` when only printed.

A diagram of boxes is `{"tree": ...}`, as `doctrine.trees` describes it.
A draft may follow the map or a sketch: `{"live": "map"}`, or its id. Issuing stores it.
Any may have a `caption`. A field that names a `diagram` prints it, even on a blank form.
"""

from collections.abc import Callable, Mapping
from typing import Any

from fieldapp.forms.definition import Definition

Blobs = Callable[[str], bytes | None]
LIVE, MAP = "live", "map"
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def stored(form: Definition, values: Mapping[str, Any], blobs: Blobs) -> dict[str, bytes]:
    """The blobs that a form shows, so that it can be printed once the incident is closed."""
    shown = (values.get(field.key) or {} for field in form.fields if field.type == "picture")
    return {each["blob"]: it for each in shown if "blob" in each and (it := blobs(each["blob"]))}


def live(form: Definition, values: Mapping[str, Any]) -> dict[str, str]:
    """The sources of the pictures that are still to be drawn, by field key."""
    shown = {f.key: values.get(f.key) or {} for f in form.fields if f.type == "picture"}
    return {key: each[LIVE] for key, each in shown.items() if LIVE in each}


def mimetype(picture: bytes) -> str | None:
    return next((kind for start, kind in _SIGNATURES.items() if picture.startswith(start)), None)
