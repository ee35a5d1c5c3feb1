"""Picture files made for a test."""

import io

from PIL import Image
from PIL.ExifTags import IFD, Base


def picture(colour="red", kind="JPEG", size=(60, 40), mode="RGB", **options):
    return saved(Image.new(mode, size, colour), kind, **options)


def saved(image, kind="JPEG", **options):
    buffer = io.BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


def opened(content):
    return Image.open(io.BytesIO(content))


def exif(orientation=1, taken=None, gps=None):
    tags = Image.Exif()
    tags[Base.Orientation] = orientation
    if taken:
        tags[IFD.Exif] = {Base.DateTimeOriginal: taken}
    if gps:
        tags[IFD.GPSInfo] = dict(enumerate(gps, start=1))
    return tags.tobytes()
