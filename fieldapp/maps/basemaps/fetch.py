"""Fetching an area of a remote PMTiles file as a basemap, before leaving."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import NamedTuple

from fieldapp.journal.folder import DataFolder
from fieldapp.language import _, language
from fieldapp.maps.basemaps import shelf
from fieldapp.maps.basemaps.fetch_area import Box
from fieldapp.maps.basemaps.fetch_cut import Cut, Progress
from fieldapp.maps.basemaps.fetch_remote import Remote
from fieldapp.maps.basemaps.fetch_source import Source


class Order(NamedTuple):
    url: str
    box: Box
    max_zoom: int | None = None
    name: str | None = None


class Estimate(NamedTuple):
    box: Box  # the part of the area that the file covers
    tiles: int
    max_zoom: int
    transfer: int  # bytes to download
    size: int  # bytes on the tablet


def estimate_of(cut: Cut) -> Estimate:
    return Estimate(cut.box, cut.tiles, cut.max_zoom, cut.transfer, cut.size)


@contextmanager
def planned(order: Order, progress: Progress = lambda done, total: None) -> Iterator[Cut]:
    with closing(Remote(order.url)) as remote:
        yield Cut(Source(remote, lambda: progress(0, 0)), order.box, order.max_zoom)


def download(folder: DataFolder, order: Order, cut: Cut, progress: Progress) -> str:
    """The basemap appears only once it is whole. Returns its name."""
    with shelf.draft(folder, cut.size) as path:
        with path.open("wb") as file:
            cut.write(file, progress)
        progress(cut.transfer, cut.transfer)
        lat, lon = cut.box.centre
        centre = f"{lat:.3f}, {lon:.3f}"
        name = order.name or _("Area around %(position)s", position=centre)
        return shelf.adopt(folder, path, name).name


def show_size(size: int) -> str:
    if size < 10**6:
        return _("%(size)s kB", size=-(-size // 1000))
    digits = f"{size / 10**6:.{int(size < 10**8)}f}"
    return _("%(size)s MB", size=digits.replace(".", ",") if language() == "fr" else digits)
