"""Who, of the people marked on two worksites, was marked on both."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from fieldapp.doctrine.text import fold
from fieldapp.journal.state import Record, State

Twin = tuple[str, str, str]  # a kind, the record to hide, and the one that stands for it
_LEAVES = {"extracted": "trapped", "died": "trapped", "removed": "dead"}


@dataclass(eq=False)
class Person:
    """One person's marks at one location, in order, and their line in the register."""

    key: str
    location: Record
    marks: list[Record] = field(default_factory=list)
    line: Record | None = None

    @property
    def fate(self) -> str:
        return {"live": "trapped", "extracted": "rescued"}.get(self.marks[-1]["type"], "dead")

    @property
    def at(self) -> int:
        return int(self.marks[-1]["at"])


def people(state: State, worksite_id: str) -> list[Person]:
    places = state.find("location", worksite=worksite_id)
    found = [person for place in places for person in _people_at(state, place)]
    return sorted(found, key=lambda person: person.at)


def _people_at(state: State, location: Record) -> list[Person]:
    """First found, first out, as in the register."""
    found: list[Person] = []
    for mark in state.find("mark", location=location["id"]):
        lines = iter(state.find("victim", mark=mark["id"]))
        waiting = [p for p in found if p.fate == _LEAVES.get(mark["type"]) and not _is_out(p)]
        for index in range(0 if mark["type"] == "possible" else mark["people"]):
            person = waiting.pop(0) if waiting else Person(f"{mark['id']}-{index}", location)
            found += [] if person.marks else [person]
            person.marks.append(mark)
            person.line = next(lines, None)
    return found


def _is_out(person: Person) -> bool:
    return person.marks[-1]["type"] in ("extracted", "removed")


def likely(kept: list[Person], absorbed: list[Person]) -> dict[str, str]:
    """The rescued and the dead are taken for the same people unless the register says otherwise.

    Counted twice, they would be taken twice from the missing.
    """
    pairs: dict[str, str] = {}
    for wanted in (True, None):
        for person in (each for each in absorbed if each.fate != "trapped"):
            free = (k for k in kept if k.fate == person.fate and k.key not in pairs.values())
            twin = next((k for k in free if _same_name(person, k) is wanted), None)
            if twin and person.key not in pairs:
                pairs[person.key] = twin.key
    return pairs


def _same_name(one: Person, other: Person) -> bool | None:
    for key in ("sinus", "names"):
        first, second = (fold((each.line or {}).get(key) or "").split() for each in (one, other))
        if first and second:
            return sorted(first) == sorted(second)
    return None


def twins(
    kept: list[Person], absorbed: list[Person], places: Mapping[str, str], same: Mapping[str, str]
) -> Iterator[Twin]:
    """`places` pairs locations and `same` pairs people, from the absorbed side to the kept one."""
    by_key = {person.key: person for person in (*kept, *absorbed)}
    pairs = [(by_key[one], by_key[other]) for one, other in same.items()]
    paired = {person for pair in pairs for person in pair}
    for place, kept_place in places.items():
        yield "location", place, kept_place
        for fits in (_both_trapped, _left_since):
            for one in (each for each in absorbed if each.location["id"] == place):
                for other in (each for each in kept if each.location["id"] == kept_place):
                    if paired.isdisjoint((one, other)) and (fits(one, other) or fits(other, one)):
                        pairs.append((one, other))
                        paired.update((one, other))
    for pair in pairs:
        yield from _folded(*sorted(pair, key=lambda p: (p.fate != "trapped", _is_out(p), -p.at)))


def _both_trapped(one: Person, other: Person) -> bool:
    return one.fate == other.fate == "trapped"


def _left_since(one: Person, other: Person) -> bool:
    """Someone confirmed alive after the other had left or died is someone else."""
    first, *later = other.marks
    was_alive = first["type"] == "live" and bool(later)
    return one.fate == "trapped" and was_alive and one.at < later[0]["at"]


def _folded(hidden: Person, shown: Person) -> Iterator[Twin]:
    """The story that goes further is the one shown; of two alike, the earlier."""
    anchor = shown.marks[0 if hidden.fate == "trapped" else -1]
    yield from (("mark", mark["id"], anchor["id"]) for mark in hidden.marks)
    if hidden.line and shown.line:
        yield "victim", hidden.line["id"], shown.line["id"]
