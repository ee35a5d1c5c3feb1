"""Basemaps: MBTiles and PMTiles files, kept in the data folder and shared by its incidents."""

from fieldapp.maps.basemaps.basemap import Basemap
from fieldapp.maps.basemaps.shelf import active, add, choose, find, listing, remove

__all__ = ["Basemap", "active", "add", "choose", "find", "listing", "remove"]
