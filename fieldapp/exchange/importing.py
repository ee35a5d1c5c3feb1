"""Importing a file: all of it or none, as one action that the log can undo."""

import importlib
from contextlib import suppress
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import NamedTuple

from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange import address_base, cells, filters, readers
from fieldapp.exchange.batch import Batch, Progress
from fieldapp.exchange.columns import Column, columns_of
from fieldapp.exchange.features import MEGABYTE_LIMIT, SIZE_LIMIT, Feature, Reading, some_of
from fieldapp.exchange.meanings import meanings
from fieldapp.exchange.options import KINDS, Options
from fieldapp.exchange.properties import Described
from fieldapp.journal.entry import Values, digest
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission, Transaction
from fieldapp.language import _, ngettext
from fieldapp.refusal import Refusal

__all__ = ["KINDS", "Options", "Outcome", "Preview", "import_file", "meanings", "preview", "read"]
_FIRST_ROWS = 10
_GEOMETRIES = 2000


class Outcome(NamedTuple):
    summary: str
    remarks: list[str]
    added: int
    known: int  # already in the incident


class Preview(NamedTuple):
    """What was understood of a file, and what importing it would do."""

    layers: tuple[str, ...]
    columns: list[Column]
    matched: dict[str, str]  # meaning: header
    rows: list[Feature]  # the first that the filters let through
    geometries: list[Values]  # of those that they let through, evenly thinned if many
    total: int
    chosen: int
    placed: int  # of the chosen, those with a geometry
    added: int
    known: int
    remarks: list[str]
    refusal: Refusal | None  # why it cannot be imported with these options


class _Rehearsed(Exception):
    """Rolls a dry run back."""


def read(content: bytes, filename: str, options: Options, zone: str = "Europe/Paris") -> Reading:
    hints = options.hints(zone)
    if len(content) > SIZE_LIMIT:
        raise Refusal(_("A file to import may weigh at most %(limit)s MB.", limit=MEGABYTE_LIMIT))
    if not content or content.isspace():
        raise Refusal(_("The file is empty."))
    is_base = options.kind == "addresses" and address_base.claims(content)
    reading = address_base.read(content) if is_base else readers.read(content, filename, hints)
    if not reading.features:
        raise Refusal(" ".join([_("The file holds no features."), *reading.remarks]))
    return reading


def import_file(
    store: Store,
    submission: Submission,
    content: bytes,
    filename: str,
    options: Options,
    progress: Progress | None = None,
) -> Outcome:
    reading = read(content, filename, options, _zone(store))
    with store.reading() as state:
        batch = _batch(state, reading, filename, options)
    batch.progress = progress
    origin = {"file": shortened(_path(filename).name, 120), "source": digest(content)}
    added, known, remarks = _submit(store, submission, batch, options, origin)
    summary = _summary(options, added, known, len(batch.in_file) - len(batch.chosen))
    return Outcome(summary, [*reading.remarks, *remarks], added, known)


def preview(store: Store, content: bytes, filename: str, options: Options) -> Preview:
    """Raises only if the file cannot be read: other faults may be mended by changing options."""
    options = replace(options, dry_run=True)
    reading = read(content, filename, options, _zone(store))
    chosen, described, refusal = reading.features, Described(), None
    added, known, remarks = 0, 0, list[str]()
    try:
        described = Described(options.matched(reading))
        with store.reading() as state:
            batch = _batch(state, reading, filename, options)
        chosen = batch.chosen
        added, known, remarks = _submit(store, Submission(), batch, options, {"file": ""})
    except Refusal as raised:
        refusal = raised
    columns, matched = columns_of(reading, options.kind, described)
    shapes = [each.geometry for each in chosen if each.geometry]
    return Preview(
        layers=tuple(reading.layers),
        columns=columns,
        matched=matched,
        rows=chosen[:_FIRST_ROWS],
        geometries=shapes[:: len(shapes) // _GEOMETRIES + 1],
        total=len(reading.features),
        chosen=len(chosen),
        placed=len(shapes),
        added=added,
        known=known,
        remarks=[*reading.remarks, *remarks],
        refusal=refusal,
    )


def _zone(store: Store) -> str:
    with store.reading() as state:
        return str(state.incident["timezone"])


def _path(filename: str) -> PureWindowsPath:
    return PureWindowsPath(clean(filename) or "import")  # either kind of slash


def _batch(state: State, reading: Reading, filename: str, options: Options) -> Batch:
    chosen = filters.matching(reading.features, options.conditions)
    described = Described(options.matched(reading))
    described.use(*reading.matched.values())
    return Batch(
        name=shortened(" · ".join(filter(None, (_path(filename).stem, options.layer))), 80),
        attribution=reading.attribution and shortened(reading.attribution, 300),
        in_file=reading.features,
        chosen=filters.within(state, chosen, options.within) if options.within else chosen,
        sector=clean(options.sector or "") or None,
        described=described,
        headers=reading.columns,
        dry_run=options.dry_run,
    )


def _submit(
    store: Store, submission: Submission, batch: Batch, options: Options, origin: Values
) -> tuple[int, int, list[str]]:
    with suppress(_Rehearsed), store.writing():
        result = store.submit(submission, lambda tx: _add(tx, batch, options, origin))
        if options.dry_run:
            raise _Rehearsed
    return result


def _add(
    tx: Transaction, batch: Batch, options: Options, origin: Values
) -> tuple[int, int, list[str]]:
    home = options.kind if options.kind == "addresses" else f"adders.{options.kind}"
    getattr(importlib.import_module(f"{__package__}.{home}"), f"add_{options.kind}")(tx, batch)
    if batch.progress and batch.added and options.kind in ("layer", "sectors"):
        batch.progress(batch.added, batch.added)  # their only chance to be cancelled
    remarks = batch.remarks()
    if not batch.added and not batch.known:
        raise Refusal(" ".join([_("Nothing in the file can be imported."), *remarks]))
    if batch.added:
        says = {"action": "import", "file": origin["file"], "added": batch.added}
        tx.create("import", origin | {"as": options.kind, "where": options.conditions}, says)
        marked = (batch.described.value(each, "exercise") for each in batch.chosen)
        if any(map(cells.is_yes, marked)) and not tx.incident["exercise"]:
            remarks.append(_("This file comes from an exercise, and this incident is not one."))
        keeps_fields = options.kind not in ("layer", "addresses")
        if keeps_fields and (unused := batch.described.unused(batch.chosen)):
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
            "teams": ngettext("%(num)s team added.", "%(num)s teams added.", added),
            "victims": ngettext(
                "%(num)s victim added to the register.",
                "%(num)s victims added to the register.",
                added,
            ),
            "addresses": ngettext("%(num)s address added.", "%(num)s addresses added.", added),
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
