"""What a camera wrote in a photo. Each fact is read alone, and is None if it is broken."""

import re
from contextlib import suppress
from datetime import datetime
from typing import Any

from PIL.ExifTags import GPS, IFD, Base
from PIL.Image import Image, Transpose

_TURNS = {
    2: Transpose.FLIP_LEFT_RIGHT,
    3: Transpose.ROTATE_180,
    4: Transpose.FLIP_TOP_BOTTOM,
    5: Transpose.TRANSPOSE,
    6: Transpose.ROTATE_270,
    7: Transpose.TRANSVERSE,
    8: Transpose.ROTATE_90,
}


def turn(image: Image) -> Transpose | None:
    """Pillow's own `exif_transpose` rewrites the other tags, and fails on a broken one."""
    with suppress(Exception):
        return _TURNS[image.getexif()[Base.Orientation]]
    return None


def taken(image: Image) -> str | None:
    """In ISO 8601, with an offset only if the camera gave one."""
    with suppress(Exception):
        tags = image.getexif().get_ifd(IFD.Exif)
        day, clock = _text(tags[Base.DateTimeOriginal]).split()
        wall = datetime.fromisoformat(f"{day.replace(':', '-')}T{clock[:8]}")
        offset = _text(tags.get(Base.OffsetTimeOriginal, ""))
        return wall.isoformat() + (offset if re.fullmatch(r"[-+][01]\d:[0-5]\d", offset) else "")
    return None


def position(image: Image) -> list[float] | None:
    """Latitude and longitude. With no fix, cameras write zeros or the status V."""
    with suppress(Exception):
        tags = image.getexif().get_ifd(IFD.GPSInfo)
        lat = _angle(tags[GPS.GPSLatitude], tags[GPS.GPSLatitudeRef], {"N": 1, "S": -1})
        lon = _angle(tags[GPS.GPSLongitude], tags[GPS.GPSLongitudeRef], {"E": 1, "W": -1})
        fixed = (lat or lon) and _text(tags.get(GPS.GPSStatus, "")) != "V"
        if fixed and abs(lat) <= 90 and abs(lon) <= 180:
            return [lat, lon]
    return None


def _angle(parts: Any, side: object, signs: dict[str, int]) -> float:
    degrees, minutes, seconds = map(float, parts)
    return round(signs[_text(side).upper()] * (degrees + minutes / 60 + seconds / 3600), 7)


def _text(tag: object) -> str:
    return (tag.decode("latin-1") if isinstance(tag, bytes) else str(tag)).strip("\0 ")
