"""What the user asks of an import."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange.features import Hints, Reading, some_of
from fieldapp.exchange.meanings import OF_KIND, meanings, plain
from fieldapp.language import _
from fieldapp.refusal import Refusal

KINDS = tuple(OF_KIND)


@dataclass(frozen=True)
class Options:
    kind: str
    sector: str | None = None  # a label such as A or A.1; a new letter is created
    where: str | Sequence[str] | None = None  # one or several KEY=VALUE
    dry_run: bool = False
    layer: str | None = None
    crs: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # meaning: header, or "" for none
    within: str | None = None  # a sector's label: only what lies inside its outline

    @property
    def conditions(self) -> list[str]:
        given = [self.where] if isinstance(self.where, str) else self.where or ()
        return [each for each in map(clean, given) if each]

    def hints(self, zone: str) -> Hints:
        if self.kind not in KINDS:
            raise Refusal(_("“%(text)s” is not one of the choices.", text=self.kind), "kind")
        known = meanings(self.kind)
        for meaning in self.columns.keys() - known.keys():
            raise Refusal(
                _(
                    "A column cannot mean “%(text)s” here. Choose among: %(known)s",
                    text=shortened(meaning),
                    known=", ".join(known),
                ),
                "columns",
            )
        return Hints(self.layer or None, self.crs or None, self.columns, zone)

    def matched(self, reading: Reading) -> dict[str, str]:
        """`columns`, with each header spelt as the file has it."""
        known = headers(reading) if self.columns else ()
        return {meaning: typed and _header(typed, known) for meaning, typed in self.columns.items()}


def headers(reading: Reading) -> tuple[str, ...]:
    keys = (key for each in reading.features for key in each.properties)
    return tuple(dict.fromkeys((*reading.columns, *keys)))


def _header(typed: str, known: Sequence[str]) -> str:
    for each in [typed] if typed in known else known:
        if plain(each) == plain(typed):
            return each
    raise Refusal(
        _(
            "There is no column “%(text)s”. The file has: %(known)s",
            text=shortened(typed),
            known=some_of(known),
        ),
        "columns",
    )
