"""A photo ready to be kept, and the limits on the files that it comes from."""

from typing import NamedTuple

SIZE_LIMIT = 30 * 2**20  # bytes in one file
PIXEL_LIMIT = 80 * 10**6
BATCH_LIMIT = 20  # files in one upload
BATCH_SIZE_LIMIT = 120 * 2**20


class Photo(NamedTuple):
    jpeg: bytes
    taken: str | None = None  # the camera's time in ISO 8601, often with no offset
    position: list[float] | None = None
