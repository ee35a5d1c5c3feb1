"""Photos as they are kept: upright, reduced JPEG with no EXIF. Pillow loads on the first call."""

import io
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

from fieldapp.doctrine.photos import PIXEL_LIMIT, SIZE_LIMIT, Photo
from fieldapp.language import _
from fieldapp.refusal import Refusal

if TYPE_CHECKING:
    from PIL.Image import Image

SIDE = 2048
SMALL_SIDE = 480
_FORMATS = ("JPEG", "PNG", "WEBP", "HEIF")
# Decoding takes 100 MB or more, which the allocator would keep for each thread that did it.
_decoder = ThreadPoolExecutor(1)


def read(content: bytes) -> Photo:
    """Read a file by its content, whatever its name."""
    from PIL.Image import DecompressionBombError, DecompressionBombWarning

    if len(content) > SIZE_LIMIT:
        raise Refusal(_("That is too large: the limit is %(limit)s MB.", limit=SIZE_LIMIT // 2**20))
    try:
        with _opened(content) as image:
            return _decoder.submit(_photo, image).result()
    except (DecompressionBombError, DecompressionBombWarning):
        raise _too_many_pixels() from None
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError):
        raise Refusal(_("This picture is damaged or cut short.")) from None


def thumbnail(jpeg: bytes) -> bytes:
    from PIL import Image

    with Image.open(io.BytesIO(jpeg), formats=["JPEG"]) as image:
        image.thumbnail((SMALL_SIDE, SMALL_SIDE))
        return _jpeg(image, image.info.get("icc_profile"))


def _opened(content: bytes) -> "Image":
    """Only the header is read, so a refusal costs nothing."""
    import pillow_heif
    from PIL import Image, UnidentifiedImageError

    pillow_heif.register_heif_opener()
    try:
        image = Image.open(io.BytesIO(content), formats=_FORMATS)
    except UnidentifiedImageError:
        raise Refusal(_("This is not a JPEG, PNG, WebP or HEIC picture.")) from None
    if image.width * image.height > PIXEL_LIMIT:
        raise _too_many_pixels()
    return image


def _too_many_pixels() -> Refusal:
    limit = PIXEL_LIMIT // 10**6
    return Refusal(_("This picture has more than %(limit)s million pixels.", limit=limit))


def _photo(image: "Image") -> Photo:
    from fieldapp.drawing import exif

    zoom = min(1, SIDE / max(image.size))
    image.draft(None, (max(1, int(image.width * zoom)), max(1, int(image.height * zoom))))
    image.load()
    turn, taken, position = exif.turn(image), exif.taken(image), exif.position(image)
    profile = image.info.get("icc_profile") if image.mode in ("RGB", "RGBA") else None
    reduced = _reduced(image)
    return Photo(
        _jpeg(reduced if turn is None else reduced.transpose(turn), profile), taken, position
    )


def _reduced(image: "Image") -> "Image":
    """In RGB, on white where it was transparent."""
    from PIL import Image

    if image.mode == "I;16":
        image = image.point(lambda level: level / 257).convert("L")
    mode = "RGBA" if image.has_transparency_data else "RGB"
    image = image if image.mode == mode else image.convert(mode)
    image.thumbnail((SIDE, SIDE))
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image if mode == "RGBA" else None)
    return paper


def _jpeg(image: "Image", profile: bytes | None) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "JPEG", quality=82, icc_profile=profile)
    return buffer.getvalue()
