"""Importing a file: all of it or none, as one action that the log can undo."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PureWindowsPath
from typing import NamedTuple

from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange import geojson, properties, records
from fieldapp.exchange.batch import Batch
from fieldapp.exchange.features import MEGABYTE_LIMIT, SIZE_LIMIT, some_of
from fieldapp.journal.entry import Values, digest
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission, Transaction
from fieldapp.language import _, ngettext
from fieldapp.refusal import Refusal

_ADDERS = {
    "worksites": records.add_worksites,
    "sectors": records.add_sectors,
    "layer": records.add_layer,
}
KINDS = tuple(_ADDERS)


@dataclass(frozen=True)
class Options:
    kind: str
    sector: str | None = None  # a label such as A or A.1; a new letter is created
    where: str | Sequence[str] | None = None  # one or several KEY=VALUE
    dry_run: bool = False

    @property
    def conditions(self) -> list[str]:
        given = [self.where] if isinstance(self.where, str) else self.where or ()
        return [each for each in map(clean, given) if each]


class Outcome(NamedTuple):
    summary: str
    remarks: list[str]
    added: int
    known: int  # already in the incident


class _Rehearsed(Exception):
    """Rolls a dry run back."""


def import_file(
    store: Store, submission: Submission, content: bytes, filename: str, options: Options
) -> Outcome:
    if options.kind not in KINDS:
        raise Refusal(_("“%(text)s” is not one of the choices.", text=options.kind), "kind")
    if len(content) > SIZE_LIMIT:
        raise Refusal(_("A file to import may weigh at most %(limit)s MB.", limit=MEGABYTE_LIMIT))
    reading = geojson.read(content)
    if not reading.features:
        raise Refusal(_("The file holds no features."))
    path = PureWindowsPath(clean(filename) or "GeoJSON")  # either kind of slash
    batch = Batch(
        name=shortened(path.stem, 80),
        attribution=reading.attribution and shortened(reading.attribution, 300),
        in_file=reading.features,
        chosen=properties.matching(reading.features, options.conditions),
        sector=clean(options.sector or "") or None,
    )
    origin = {"file": shortened(path.name, 120), "source": digest(content)}
    with suppress(_Rehearsed), store.writing():
        added, known, remarks = store.submit(
            submission, lambda tx: _add(tx, batch, options, origin)
        )
        if options.dry_run:
            raise _Rehearsed
    summary = _summary(options, added, known, len(batch.in_file) - len(batch.chosen))
    return Outcome(summary, [*reading.remarks, *remarks], added, known)


def _add(
    tx: Transaction, batch: Batch, options: Options, origin: Values
) -> tuple[int, int, list[str]]:
    _ADDERS[options.kind](tx, batch)
    remarks = batch.remarks()
    if not batch.added and not batch.known:
        raise Refusal(" ".join([_("Nothing in the file can be imported."), *remarks]))
    if batch.added:
        says = {"action": "import", "file": origin["file"], "added": batch.added}
        tx.create("import", origin | {"as": options.kind, "where": options.conditions}, says)
        if options.kind != "layer" and (unused := batch.described.unused(batch.chosen)):
            remarks.append(_("Properties not kept: %(keys)s.", keys=some_of(unused)))
    return batch.added, batch.known, remarks


def _summary(options: Options, added: int, known: int, filtered: int) -> str:
    sentences = [
        {
            "worksites": ngettext("%(num)s worksite added.", "%(num)s worksites added.", added),
            "sectors": ngettext("%(num)s sector added.", "%(num)s sectors added.", added),
            "layer": ngettext(
                "%(num)s feature added to the map.", "%(num)s features added to the map.", added
            ),
        }[options.kind]
    ]
    if known:
        sentences.append(_("Already in the incident: %(num)s.", num=known))
    if filtered:
        sentences.append(_("Left out by the filter: %(num)s.", num=filtered))
    summary = " ".join(sentences)
    if options.dry_run:
        return _("Dry run, nothing saved. A real one would say: %(summary)s", summary=summary)
    return summary
