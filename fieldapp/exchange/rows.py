"""From a table's rows to features, one at a time, since address files are large."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from fieldapp.doctrine import geometry
from fieldapp.doctrine.text import clean, fold, shortened
from fieldapp.exchange import headings
from fieldapp.exchange.features import FEATURE_LIMIT, VERTEX_LIMIT, Feature, Hints, Reading, some_of
from fieldapp.exchange.headings import Row
from fieldapp.exchange.locating import Locator
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

COLUMN_LIMIT = 500
_GUARDED = re.compile(r"'[-=+@＝＋－＠]")  # as tables.py writes what could pass for a formula
_FORCED_TEXT = re.compile(r'="([^"]*)"')  # how programs make Excel keep a leading zero
_DECORATION = re.compile(r"[-–_=*`\s]*|\([^\d()]{1,8}\)|\[[^\d\[\]]{1,8}]")
_TOTAL = re.compile(r"(?:total|totaux)(?:[ :0-9.,]*| (?:des?|du|colonne|secteur)\b.*)")
# Unlike “Total” alone, which is also a petrol station and a grade of damage.
_SUBTOTAL = re.compile(r"(?:sous[- ]?|sub-?|grand )tota(?:l|ux)\b|tota(?:l|ux) g[eé]n[eé]ra", re.I)
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]{1,5})?E\+[1-9][0-9]")
_IS_TOTAL = N_("Left out, being a total: line %(lines)s.")
_IS_ROUNDED = N_(
    "A spreadsheet has rounded a long number, as in 1,23457E+12: line %(lines)s."
    " If it is an identifier, format its column as text and type it again."
)
_SHORT = N_(
    "Fewer cells than headers, so the last columns were left empty: line %(lines)s."
    " Check that no cell is missing in the middle."
)


class Rows:
    """Iterate once for the features; `remarks` is complete after that.

    In a text file (`separated`), a row of another length may have its cells shifted.
    """

    def __init__(
        self, rows: Iterable[Row], hints: Hints, remarks: Iterable[str] = (), *, separated: bool
    ) -> None:
        rest = filter(_is_filled, rows)
        sample = list(islice(rest, headings.SAMPLE))
        if not sample:
            raise Refusal(_("The file is empty."))
        rank = headings.find(sample)
        self._header, body = sample[rank], sample[rank + 1 :]
        self._body = chain(body, rest)
        self._names = headings.names(self._header)
        self.columns = [name for name in self._names if name]
        self._separated = separated
        lengths = Counter(len(row.cells) for row in body or sample)
        self._usual_length = lengths.most_common(1)[0][0]
        self._remarks = list(remarks)
        self._noted: dict[str, list[int]] = {}
        for self._line, _cells in sample[:rank]:
            self._note(N_("Left out, being above the headers: line %(lines)s."))
        self._line = self._header.number
        if self._names != list(map(headings.title, self._header.cells)):
            self._note(N_("A header is repeated on line %(lines)s: the later one is numbered."))
        first = [dict(zip(self._names, map(_text, row.cells), strict=False)) for row in body]
        self._locator = Locator(self.columns, first, hints, self._note)
        self.matched = self._locator.matched

    def __iter__(self) -> Iterator[Feature]:
        held = None  # a total is only known to be one when no row follows it
        for row in self._body:
            if held:
                yield held
            self._line = row.number
            try:
                held = self._feature(row.cells)
            except Refusal as refusal:
                message = _("Line %(line)s: %(cause)s", line=row.number, cause=refusal.message)
                raise Refusal(message, refusal.field) from refusal
        if held and not held.geometry and _TOTAL.fullmatch(_words(held)):
            self._note(_IS_TOTAL)
        elif held:
            yield held

    @property
    def remarks(self) -> list[str]:
        noted = (_(text, lines=some_of(lines)) for text, lines in self._noted.items())
        return [*self._remarks, *noted]

    def reading(self, limit: int = FEATURE_LIMIT) -> Reading:
        features, vertices = [], 0
        for feature in self:
            features.append(feature)
            vertices += sum(1 for _v in geometry.vertices(feature.geometry or {"type": ""}))
            if len(features) > limit:
                raise too_many_rows(limit)
            if vertices > VERTEX_LIMIT:
                raise Refusal(_("A file may hold at most %(limit)s vertices.", limit=VERTEX_LIMIT))
        return Reading(features, self.remarks, columns=tuple(self.columns), matched=self.matched)

    def _feature(self, cells: list[str]) -> Feature | None:
        if cells == self._header.cells:
            self._note(N_("Left out, as the headers again: line %(lines)s."))
            return None
        if all(map(_DECORATION.fullmatch, cells)):
            self._note(N_("Left out, holding only units or dashes: line %(lines)s."))
            return None
        if self._separated and len(cells) != len(self._names):
            self._check_length(cells)
        properties = {
            self._name(rank): text
            for rank, cell in enumerate(cells)
            if cell and (text := _text(cell))
        }
        shape = self._locator.geometry(properties)
        if not shape and any(map(_SUBTOTAL.match, properties.values())):
            self._note(_IS_TOTAL)
            return None
        if any(map(_ROUNDED.fullmatch, properties.values())):
            self._note(_IS_ROUNDED)
        for column in self._locator.ways.get(("wkt",), ()):
            properties.pop(column, None)
        return Feature(self._line, shape, properties)

    def _check_length(self, cells: list[str]) -> None:
        extra = cells[len(self._names) :]
        if any(map(str.strip, extra)) or (extra and len(cells) > self._usual_length):
            raise Refusal(
                _(
                    "There are %(num)s cells for %(headers)s headers. Put quotes around a cell"
                    " that holds the separator, or add the missing header.",
                    num=len(cells),
                    headers=len(self._names),
                )
            )
        if any(self._names[len(cells) :]):
            self._note(_SHORT)

    def _name(self, rank: int) -> str:
        if rank < len(self._names) and self._names[rank]:
            return self._names[rank]
        self._note(N_("A cell has no header, so its column is named by its rank: line %(lines)s."))
        name = f"#{rank + 1}"
        while name in self._names:
            name = f"#{name}"
        if name not in self.columns:
            self.columns.append(name)
        return name

    def _note(self, message: str) -> None:
        lines = self._noted.setdefault(message, [])
        if lines[-1:] != [self._line]:
            lines.append(self._line)


def too_many_rows(limit: int) -> Refusal:
    return Refusal(_("A table may hold at most %(limit)s rows. Split the file.", limit=limit))


def too_many_columns() -> Refusal:
    return Refusal(
        _("A table may hold at most %(limit)s columns. Delete the others.", limit=COLUMN_LIMIT)
    )


def _is_filled(row: Row) -> bool:
    if len(row.cells) > COLUMN_LIMIT:
        raise too_many_columns()
    return any(map(clean, filter(None, row.cells)))


def _words(feature: Feature) -> str:
    return fold(shortened(" ".join(feature.properties.values()), 200))


def _text(cell: str) -> str:
    text = cell.strip() if cell.isprintable() else clean(cell)
    if text[:1] not in "'=":
        return text
    if forced := _FORCED_TEXT.fullmatch(text):
        return forced[1]
    return text[1:] if _GUARDED.match(text) else text
