"""The features of one import, and the account of what became of each."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from fieldapp.doctrine import geometry
from fieldapp.doctrine.text import shortened
from fieldapp.exchange import wkt
from fieldapp.exchange.cells import code_in
from fieldapp.exchange.features import Feature, some_of
from fieldapp.exchange.meanings import MEANINGS
from fieldapp.exchange.properties import Described
from fieldapp.forms.catalogue import definition
from fieldapp.forms.types import LINE_LIMIT
from fieldapp.journal.entry import Values, canonical, digest
from fieldapp.journal.state import State
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

OUTLINE_LIMIT = 20_000  # vertices
Progress = Callable[[int, int], None]  # done, out of
_STRIDE = 250
NO_GEOMETRY = N_("Left out, having no geometry: no. %(features)s.")
COPIES = N_("Left out, as exact copies of earlier features: no. %(features)s.")
TOTAL = N_("Left out, being a total: no. %(features)s.")
DIFFERING = N_("Already there with other details, which were not changed: no. %(features)s.")
Item = TypeVar("Item")
_FEATURE = N_("Feature %(number)s: %(cause)s")


@dataclass
class Batch:
    name: str
    attribution: str | None
    in_file: list[Feature]
    chosen: list[Feature]
    sector: str | None
    described: Described = field(default_factory=Described)
    headers: Sequence[str] = ()  # if the file is a table
    dry_run: bool = False  # nothing will be kept, so slow writes may be skipped
    progress: Progress | None = None
    added: int = 0
    known: int = 0
    _noted: dict[str, dict[int, None]] = field(default_factory=dict)

    def note(self, message: str, feature: Feature) -> None:
        """`message` is untranslated, with a `%(features)s` place for the features' numbers."""
        self._noted.setdefault(message, {})[feature.number] = None

    def remarks(self) -> list[str]:
        return [_(text, features=some_of(list(each))) for text, each in self._noted.items()]

    def identified(self) -> Iterator[tuple[Feature, str]]:
        """Each chosen feature, with a digest that tells it again in a later file.

        The digest rests on place, name, address and code, so that a newer survey of the same
        buildings adds none. Features alike in those but not in the rest are told apart by rank.
        """
        chosen = {each.number for each in self.chosen}
        alike: dict[str, dict[str, int]] = {}
        reader = Described(self.described.columns)
        for feature in self.in_file:
            words = reader.text(feature, "name"), reader.address(feature)
            code = code_in(reader.text(feature, "code") or "")
            coded = [str(code)] if code and code.sector else []
            place = digest(
                canonical([feature.geometry or reader.text(feature, "outline"), words, *coded])
            )
            ranks = alike.setdefault(place, {})
            rest = digest(canonical([feature.id, feature.properties]))
            is_repeat = rest in ranks
            rank = ranks.setdefault(rest, len(ranks))
            if feature.number not in chosen:
                continue
            if is_repeat:
                self.note(COPIES, feature)
            else:
                yield feature, f"{place[:32]}.{rank}"

    def writing(self, items: Sequence[Item]) -> Iterator[Item]:
        """The items to write, with progress told along the way. None in a dry run."""
        for done, item in enumerate(() if self.dry_run else items, 1):
            yield item
            if self.progress and (done % _STRIDE == 0 or done == len(items)):
                self.progress(done, len(items))

    @contextmanager
    def blaming(self, feature: Feature) -> Iterator[None]:
        """Name the feature in any refusal."""
        try:
            yield
        except Refusal as refusal:
            where = N_("Line %(number)s: %(cause)s") if self.headers else _FEATURE
            raise Refusal(_(where, number=feature.number, cause=refusal.message)) from refusal

    def refuse_more_than(self, limit: int) -> None:
        if len(self.chosen) > limit:
            raise Refusal(
                _(
                    "At most %(limit)s can be imported at once, not %(num)s."
                    " Filter the features, or import them as a layer.",
                    limit=limit,
                    num=len(self.chosen),
                )
            )

    def require(self, meaning: str) -> None:
        if not any(self.described.text(each, meaning) for each in self.chosen):
            raise Refusal(
                _(
                    "No column gives “%(label)s”. Match one (--column %(meaning)s=HEADER)"
                    " among: %(known)s",
                    label=_(MEANINGS[meaning][0]),
                    meaning=meaning,
                    known=some_of(self.headers or list(self.chosen[0].properties)),
                ),
                "columns",
            )

    def text(self, feature: Feature, form: str, key: str, meaning: str = "") -> str | None:
        limit = definition(form).field(key).max or LINE_LIMIT
        return self.fitted(feature, self.described.text(feature, meaning or key), limit)

    def outline(self, feature: Feature) -> Values | None:
        """Its polygons, or else those of a column in well-known text, as our exports have."""
        found = geometry.outline(feature.geometry) if feature.geometry else None
        text = self.described.text(feature, "outline") or ""
        if not found and wkt.is_wkt(text):
            written = geometry.checked(wkt.read(text)[0])
            found = written and geometry.outline(written)
        if found and len(list(geometry.vertices(found))) > OUTLINE_LIMIT:
            raise Refusal(_("An outline may have at most %(limit)s vertices.", limit=OUTLINE_LIMIT))
        return found

    def fitted(self, feature: Feature, text: str | None, limit: int) -> str | None:
        if text and len(text) > limit:
            self.note(N_("Text too long for its field was shortened: no. %(features)s."), feature)
        return text and shortened(text, limit)


def exported_id(state: State, kind: str, feature: Feature) -> str | None:
    """Its id, if it is one of this incident's own records coming back from an export."""
    for each in (feature.id, feature.properties.get("id")):
        record = isinstance(each, str) and state.peek(kind, each)
        kept = record and (state.peek(kind, record.get("merged_into")) or record)
        if kept and not kept["withdrawn"]:
            return str(kept["id"])
    return None
