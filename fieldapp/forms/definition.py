"""What a form is made of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from fieldapp.language import language


class Text(NamedTuple):
    """Words in both languages; `str` gives the current one."""

    fr: str = ""
    en: str = ""

    def __str__(self) -> str:
        return self.fr if language() == "fr" else self.en

    def __bool__(self) -> bool:
        return bool(self.fr)


class Choice(NamedTuple):
    value: str
    label: Text | str
    hint: Text | str = ""


@dataclass(frozen=True)
class Field:
    key: str
    type: str
    label: Text
    number: str = ""  # as on the official form; values are never keyed by it
    help: Text = field(default_factory=Text)
    required: bool = False
    awaited: bool = False  # of a draft: it saves without this field, but is not issued
    computed: bool = False  # shown from the record, never typed
    edition: str = ""  # asked only under this triage edition
    width: int = 6  # sixths of a line
    unit: Text = field(default_factory=Text)
    max: int | None = None
    diagram: str = ""  # of a picture that is the same on every copy
    suggest: tuple[int, ...] = ()
    choices: tuple[Choice, ...] = ()
    columns: tuple["Field", ...] = ()  # of a table or a grid
    rows: tuple[Choice, ...] = ()  # of a grid

    @property
    def title(self) -> str:
        return f"{self.number} {self.label}".strip()

    @property
    def asked_columns(self) -> list["Field"]:
        """A computed column is shown and printed, but has no input."""
        return [column for column in self.columns if not column.computed]

    @property
    def is_tally(self) -> bool:
        """A grid of one number per row, which is laid out several rows abreast."""
        return bool(self.rows) and [column.type for column in self.columns] == ["count"]


@dataclass(frozen=True)
class Section:
    title: Text
    fields: tuple[Field, ...]
    folded: bool = False  # closed on screen until it is wanted
    first: bool = False  # on screen, ahead of the official order
    unprinted: bool = False  # asked while filling in, and no part of the document


@dataclass(frozen=True)
class Definition:
    id: str
    set: str
    title: Text
    sections: tuple[Section, ...]
    footnote: Text = field(default_factory=Text)
    landscape: bool = False
    help: Text = field(default_factory=Text)  # what it is for, in a line
    source: str = ""  # the TOML of a form that a service added or adapted
    order: int = 0  # its place in its set

    @property
    def fields(self) -> Iterator[Field]:
        for section in self.sections:
            yield from section.fields

    @property
    def screen_sections(self) -> list[Section]:
        """What is most often filled in comes first, and what is folded away last."""
        return sorted(self.sections, key=lambda section: (not section.first, section.folded))

    def field(self, key: str) -> Field:
        return next(each for each in self.fields if each.key == key)

    def fitted(
        self,
        edition: str = "2015",
        choices: Mapping[str, Sequence[Choice]] | None = None,
        without: Sequence[str] = (),
    ) -> "Definition":
        """The form as one incident asks it: its edition's fields, and its own lists of choices."""
        given = choices or {}

        def fit(section: Section) -> Section:
            fields = tuple(
                replace(each, choices=tuple(given[each.key])) if each.key in given else each
                for each in section.fields
                if each.edition in ("", edition) and each.key not in without
            )
            return replace(section, fields=fields)

        return replace(self, sections=tuple(s for s in map(fit, self.sections) if s.fields))

    def as_draft(self, only: Sequence[str] = ()) -> "Definition":
        """Nothing is required until it is issued. With `only`, the other fields are read-only."""

        def loosen(each: Field) -> Field:
            fixed = each.computed or bool(only and each.key not in only)
            return replace(each, required=False, awaited=each.required, computed=fixed)

        sections = (replace(it, fields=tuple(map(loosen, it.fields))) for it in self.sections)
        return replace(self, sections=tuple(sections))
