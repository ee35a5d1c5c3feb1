"""A file on a web server, read by ranges of bytes."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from fieldapp.language import _
from fieldapp.maps.basemaps.fetch_area import Span
from fieldapp.refusal import Refusal

if TYPE_CHECKING:
    from requests import Response

PATIENCE = 20  # seconds of silence from the server
_ATTEMPTS = 3
_GAP = 32 * 2**10  # reading this much for nothing costs less than another request
_REQUEST = 4 * 2**20


class _Cut(Exception):
    pass


@dataclass
class Batch:
    """One request, and the wanted pieces that it holds."""

    start: int
    end: int
    pieces: list[Span]


def batches(pieces: Iterable[Span]) -> list[Batch]:
    found: list[Batch] = []
    for start, end in sorted(pieces):
        if found and start - found[-1].end <= _GAP and end - found[-1].start <= _REQUEST:
            found[-1].end = max(found[-1].end, end)
            found[-1].pieces.append((start, end))
        else:
            found.append(Batch(start, end, [(start, end)]))
    return found


def host_of(url: str) -> str:
    """Messages name only the host, since the rest of an address may hold a key."""
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts.hostname
    except ValueError:
        pass
    raise Refusal(_("Give the full address of a PMTiles file, starting with https://."), "url")


def not_pmtiles() -> Refusal:
    return Refusal(_("This address does not lead to a PMTiles file."), "url")


def changed() -> Refusal:
    return Refusal(_("The file changed on the server midway. Nothing was kept: try again."))


class Remote:
    def __init__(self, url: str) -> None:
        import requests  # slow to load, and seldom needed

        self.url, self.host = url, host_of(url)
        self.size = 0  # known from the first answer
        self._version: str | None = None
        self._session = requests.Session()
        self._session.headers.update({"Accept-Encoding": "identity", "User-Agent": "fieldapp"})

    def close(self) -> None:
        self._session.close()

    def read(self, start: int, end: int, received: Callable[[int], object]) -> bytes:
        """`received` is told how many of these bytes have come, and may raise to stop."""
        for _attempt in range(_ATTEMPTS):
            received(0)
            try:
                return self._read(start, end, received)
            except _Cut:
                continue
        raise Refusal(
            _("The transfer from %(host)s was cut. Nothing was kept: try again.", host=self.host)
        )

    def _read(self, start: int, end: int, received: Callable[[int], object]) -> bytes:
        import requests

        content = bytearray()
        with self._ask(start, end) as response:
            try:
                length = self._check(response, start, end)
                for chunk in response.iter_content(2**14):
                    content += chunk
                    if len(content) > length:
                        raise self._no_ranges()
                    received(len(content))
            except requests.RequestException as error:
                raise _Cut from error
        if len(content) < length:
            raise _Cut
        return bytes(content)

    def _ask(self, start: int, end: int) -> "Response":
        import requests

        headers = {"Range": f"bytes={start}-{end - 1}"}
        try:
            return self._session.get(self.url, headers=headers, stream=True, timeout=PATIENCE)
        except (requests.RequestException, ValueError) as error:
            if self.size:
                raise _Cut from error
            if isinstance(error, requests.exceptions.SSLError):
                message = _("The secure connection to %(host)s failed.", host=self.host)
            elif isinstance(error, requests.ConnectionError | requests.Timeout):
                message = _(
                    "%(host)s cannot be reached. Check the network and the address.", host=self.host
                )
            else:
                raise not_pmtiles() from error
            raise Refusal(message, "url") from error

    def _check(self, response: "Response", start: int, end: int) -> int:
        """How many bytes to expect: fewer than were asked for at the end of the file."""
        if response.status_code != 206:
            raise self._failure(response)
        sent = response.headers.get("Content-Range", "")
        match = re.fullmatch("bytes ([0-9]{1,18})-([0-9]{1,18})/([0-9]{1,18})", sent)
        if not match or response.headers.get("Content-Encoding", "identity") != "identity":
            raise self._no_ranges()
        first, last, size = map(int, match.groups())
        version = response.headers.get("ETag") or response.headers.get("Last-Modified")
        if self.size and (size, version) != (self.size, self._version):
            raise changed()
        if (first, last + 1) != (start, min(end, size)):
            raise self._no_ranges()
        self.size, self._version = size, version
        return last + 1 - first

    def _failure(self, response: "Response") -> Exception:
        status = response.status_code
        if status == 200:
            is_pmtiles = self.size or next(response.iter_content(7), b"") == b"PMTiles"
            return self._no_ranges() if is_pmtiles else not_pmtiles()
        if self.size and status >= 500:
            return _Cut()
        if self.size and status in (404, 410, 416):
            return changed()
        if status == 416:
            return not_pmtiles()
        if status in (404, 410):
            return Refusal(_("%(host)s has no file at this address.", host=self.host), "url")
        return Refusal(
            _("%(host)s refused, with HTTP status %(status)s.", host=self.host, status=status),
            "url",
        )

    def _no_ranges(self) -> Refusal:
        return Refusal(
            _(
                "%(host)s does not serve parts of a file (range requests)."
                " Download the whole file and add it instead.",
                host=self.host,
            ),
            "url",
        )
