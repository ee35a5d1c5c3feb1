"""A file as the import page shows it, with whatever is known even if it cannot be read."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from fieldapp.exchange import address_base, guessing, importing
from fieldapp.exchange.columns import Column
from fieldapp.exchange.features import ChooseLayer
from fieldapp.exchange.importing import Options, Preview
from fieldapp.exchange.meanings import meanings
from fieldapp.exchange.options import headers
from fieldapp.journal.store import Store
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

_FILTERS = 12
_FIELDS = {
    "crs": N_("Projection"),
    "column": N_("Columns"),
    "layer": N_("Layer or sheet of the file"),
}
_OPTION = re.compile(rf"\(--({'|'.join(_FIELDS)})(?: [^()]*)?\)")


class Review(NamedTuple):
    options: Options  # with no kind until the file can be read
    refusal: Refusal | None
    layers: Sequence[str] = ()
    headers: Sequence[str] = ()
    preview: Preview | None = None

    @property
    def counts_streets(self) -> bool:
        """Whether the rows are streets, while what is added is addresses."""
        rows = self.preview.rows if self.preview else []
        return any(isinstance(each.properties, address_base.StreetRow) for each in rows)

    @property
    def filters(self) -> dict[str, dict[str, int | None]]:
        """By header, the values to keep rows by, with their counts. Those in force always show."""
        columns = self.preview.columns if self.preview else []
        sorting = [each for each in columns if _sorts(each) and "=" not in each.header]
        found: dict[str, dict[str, int | None]] = {
            each.header: dict(each.values) for each in sorting[:_FILTERS]
        }
        for condition in self.options.conditions:
            header, _equals, value = condition.partition("=")
            found.setdefault(header, {}).setdefault(value, None)
        return found


def review(store: Store, content: bytes, filename: str, options: Options) -> Review:
    """Options with no kind are given the likely one."""
    if not options.kind and address_base.claims(content):  # it can be read as nothing else
        options = replace(options, kind="addresses")
    try:
        if not options.kind:
            reading = importing.read(content, filename, replace(options, kind="layer"))
            name = options.layer or filename
            options = replace(options, kind=guessing.kind_of(reading, name))
        seen = importing.preview(store, content, filename, options)
    except ChooseLayer as refusal:
        return Review(options, refusal, refusal.layers)
    except Refusal as refusal:
        return Review(options, refusal, *_outline(content, filename, options))
    return Review(options, seen.refusal, seen.layers, [each.header for each in seen.columns], seen)


def for_the_page(message: str) -> str:
    """Messages name a command's option, as in “(--crs)”. The page has a field for each."""
    return _OPTION.sub(lambda it: _("(under “%(field)s”)", field=_(_FIELDS[it[1]])), message)


def _sorts(column: Column) -> bool:
    """Whether its values group the rows, unlike names or times with a chance repeat."""
    return 1 < len(column.values) <= 0.8 * sum(count for _value, count in column.values)


def _outline(
    content: bytes, filename: str, options: Options
) -> tuple[Sequence[str], Sequence[str]]:
    """The layers and headers to choose among, read with no regard to positions."""
    layers: Sequence[str] = [options.layer] if options.layer else []
    unplaced = Options("layer", columns=dict.fromkeys(meanings("layer"), ""))
    for layer in dict.fromkeys((None, options.layer)):
        with suppress(Refusal):
            try:
                reading = importing.read(content, filename, replace(unplaced, layer=layer))
            except ChooseLayer as several:
                layers = several.layers
                continue
            if layer == options.layer:
                return reading.layers or layers, headers(reading)
    return layers, ()
