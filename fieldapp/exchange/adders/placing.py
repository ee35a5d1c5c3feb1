"""The sector that a row names or lies in. Sectors are handled by label until they are needed."""

import re
from collections.abc import Sequence

from fieldapp.doctrine.text import fold
from fieldapp.exchange.batch import Batch
from fieldapp.exchange.containing import Area
from fieldapp.exchange.features import Feature
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import sectors
from fieldapp.refusal import Refusal

LABEL = re.compile(r"(?:(?:SECTEUR|SECTOR) )?(([A-Z]{1,2})(\.[0-9]{1,2})?)")


class Placing:
    def __init__(self, tx: Transaction, batch: Batch) -> None:
        self._tx, self._batch = tx, batch
        every = sectors.every(tx)
        self._ids = {sectors.label(each): str(each["id"]) for each in reversed(every)}
        self._named = {
            fold(text): sectors.label(each)
            for each in every
            for text in (each.get("name"), sectors.title(each))
            if text
        }
        drawn = sorted((s for s in every if s.get("outline")), key=lambda s: not s.get("parent"))
        self._areas = [(sectors.label(each), Area(each["outline"])) for each in drawn]

    def stated(self, feature: Feature) -> str:
        if self._batch.sector:
            return self._batch.sector.upper()
        text = self._batch.described.text(feature, "sector") or ""
        match = LABEL.fullmatch(text.upper())
        label = self._named.get(fold(text), "")
        if match and (match[1] in self._ids or not label):
            return match[1]
        if text and not label:
            self._batch.note(
                N_("Sector ignored, being neither a letter nor a known name: no. %(features)s."),
                feature,
            )
        return label

    def around(self, feature: Feature, position: Sequence[float] | None, letter: str = "") -> str:
        """A sub-sector rather than its sector; with `letter`, only one of that letter."""
        if not (position and self._areas):
            return letter
        found = [
            label
            for label, area in self._areas
            if letter in ("", letter_of(label)) and area.holds(position)
        ]
        if len(set(map(letter_of, found))) > 1:
            self._batch.note(
                N_("Inside several sectors, so put in the first: no. %(features)s."), feature
            )
        elif not found and not letter:
            self._batch.note(N_("Outside every sector: no. %(features)s."), feature)
        return found[0] if found else letter

    def id_of(self, label: str) -> str | None:
        """Creates the sector if need be."""
        if label and label not in self._ids:
            is_part = "." in label and not self._batch.sector
            self._ids[label] = self._part(label) if is_part else sectors.ensure(self._tx, label)
        return self._ids.get(label)

    def _part(self, label: str) -> str:
        """Sub-sectors are numbered in order, so those before it are created too."""
        parent = self.id_of(letter_of(label))
        while True:
            made = self._tx.get("sector", sectors.create(self._tx, {}, parent))
            self._ids[sectors.label(made)] = made["id"]
            if label in self._ids:
                return self._ids[label]
            if made["part"] >= int(label.partition(".")[2]):
                raise Refusal(
                    _("Sub-sector %(name)s does not follow the one before it.", name=label)
                )


def letter_of(label: str) -> str:
    return label.partition(".")[0]
