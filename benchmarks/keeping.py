"""What a browser asks by itself to stay ready offline, as pack.js and the service worker do."""

import gzip
import json
from typing import Any
from urllib.parse import urlencode

from benchmarks.measuring import Client
from fieldapp.operations.pack import OPENED_LIMIT

_SKETCH_LIMIT = 40  # as in register.js


class Keeper:
    def __init__(self, client: Client, root: str) -> None:
        self.client, self.root = client, root
        self.opened: list[str] = []
        self.detailed: dict[str, Any] = {}
        self._order: list[str] = []
        self._bookmark = ""
        self._stamps: dict[str, str] = {}  # of each sketch's worksite, when it was last asked for

    def open(self, worksite: str) -> None:
        self.opened = list(dict.fromkeys([worksite, *self.opened]))[:OPENED_LIMIT]

    def take_pack(self) -> None:
        query = urlencode({"opened": self.opened, "since": self._bookmark}, doseq=True)
        taken = json.loads(gzip.decompress(self.client.get(f"{self.root}/pack?{query}")))
        self._bookmark = taken["bookmark"]
        if changes := taken.get("changes"):
            dropped = set(changes["dropped"])
            self._order = [each for each in self._order if each not in dropped]
        else:
            self._order, changes = [], {"placed": list(enumerate(taken["worksites"]))}
            changes["detailed"] = [index for index, each in changes["placed"] if "detail" in each]
        for index, each in changes["placed"]:
            self._order.insert(index, each["id"])
            self.detailed[each["id"]] = each.get("detail")
        kept = (self._order[index] for index in changes["detailed"])
        self.detailed = {each: self.detailed[each] for each in kept}

    def check_the_rest(self) -> None:
        """After each page and each pack."""
        self.client.get_if_changed(f"{self.root}/map/surroundings")
        found = [(s["id"], d["stamp"]) for d in self.detailed.values() for s in d["sketches"]]
        before, self._stamps = self._stamps, dict(found[:_SKETCH_LIMIT])
        for sketch, stamp in self._stamps.items():
            if before.get(sketch) != stamp:
                self.client.get_if_changed(f"{self.root}/sketches/{sketch}/shapes")
