"""Two locations or two victims with one number, and more people out than were confirmed.

A worksite is asked about them in that order, since each answer may settle the next question.
"""

from collections.abc import Iterator
from functools import partial

from fieldapp.doctrine.marking import EFFECTS
from fieldapp.forms.catalogue import definition
from fieldapp.forms.types import show
from fieldapp.journal.memory import remembered_rows
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import log
from fieldapp.operations.consistency import mark_at, overdrawn
from fieldapp.operations.disputes import LIVES, Dispute, Remedy, common
from fieldapp.operations.disputes import counting_once as once

_SUSPECTS = (
    *(
        f"""SELECT worksite FROM {table} WHERE withdrawn = 0
        GROUP BY worksite, number HAVING count(*) > 1"""
        for table in ("locations", "victims")
    ),
    "SELECT id FROM worksites WHERE overdrawn = 1",
)


def counted_twice(state: State) -> Iterator[Dispute]:
    for (worksite_id,) in sorted({row for sql in _SUSPECTS for row in remembered_rows(state, sql)}):
        worksite = state.peek("worksite", worksite_id)
        if worksite and not worksite["withdrawn"]:
            yield from questions(state, worksite)


def questions(state: State, worksite: Record) -> list[Dispute]:
    return (
        [*_locations(state, worksite)] or [*_exits(state, worksite)] or [*_victims(state, worksite)]
    )


def _locations(state: State, worksite: Record) -> Iterator[Dispute]:
    for kept, spare in _numbered_alike(state, "location", worksite):
        join = partial(once.join_locations, kept=kept, spare=spare)
        apart = partial(once.renumber, kind="location", spare=spare)
        yield Dispute(
            f"locations/{kept['id']}/{spare['id']}",
            _(
                "%(code)s has two locations V%(number)s",
                code=worksite["code"],
                number=kept["number"],
            ),
            [common.side(each, _location_text(state, each)) for each in (kept, spare)],
            [
                Remedy("same", _("Same place, same people"), partial(join, same_people=True)),
                Remedy("added", _("Same place, other people"), partial(join, same_people=False)),
                Remedy("apart", _("Two places: renumber the second"), apart),
            ],
            note=_(
                "Both are counted for now. If they are the same people, the higher count stays."
            ),
            worksites=[worksite["id"]],
            rank=LIVES,
            facts=_marks(state, worksite),
        )


def _exits(state: State, worksite: Record) -> Iterator[Dispute]:
    for location in state.find("location", worksite=worksite["id"]):
        if not (found := overdrawn(state, location)):
            continue
        mark, excess = found
        column = 1 if mark["type"] == "removed" else 0
        leaving = [kind for kind, effect in EFFECTS.items() if effect[column] < 0]
        exits = once.marks_of(state, location["id"], *leaving)
        exits = exits[: exits.index(mark) + 1][-2:]
        drop = partial(once.drop_exit, location=location)
        more = partial(once.confirm_more, location=location, mark=mark, people=excess)
        remedies = [Remedy("more", _("There were more people: confirm them"), more)]
        twice = len(exits) == 2 and exits[0]["type"] == mark["type"]
        if twice:
            label = _("Recorded twice: count it once")
            remedies.insert(0, Remedy("same", label, partial(drop, mark=mark, people=excess)))
        sides = []
        for each in exits:
            run = partial(drop, mark=each, people=min(excess, each["people"]))
            wrong = None if twice else Remedy(each["id"], _("This one is wrong"), run)
            sides.append(common.side(each, mark_text(state, worksite, location, each), wrong))
        yield Dispute(
            f"exits/{location['id']}",
            _(
                "More people left %(code)s V%(number)s than were confirmed there",
                code=worksite["code"],
                number=location["number"],
            ),
            sides,
            remedies,
            note=_("Until this is settled, both are counted.") if len(exits) == 2 else "",
            worksites=[worksite["id"]],
            rank=LIVES,
            facts=_marks(state, worksite),
        )


def _victims(state: State, worksite: Record) -> Iterator[Dispute]:
    for pair in _numbered_alike(state, "victim", worksite):
        kept, spare = sorted(pair, key=lambda line: not line.get("mark"))
        join = partial(once.join_victims, kept=kept, spare=spare)
        apart = partial(once.renumber, kind="victim", spare=spare)
        remedies = [Remedy("apart", _("Two people: renumber the second"), apart)]
        may_be_one = {kept.get("alive"), spare.get("alive")} != {True, False}
        if may_be_one and _may_be_confirmed_twice(state, kept, spare):
            run = partial(join, chosen=kept, confirmed_twice=True)
            remedies.append(Remedy("twice", _("Same person, also confirmed twice"), run))
        sides = []
        for each in (kept, spare):
            same = Remedy(each["id"], _("Same person: keep this line"), partial(join, chosen=each))
            sides.append(common.side(each, _line_text(state, each), same if may_be_one else None))
        yield Dispute(
            f"victims/{kept['id']}/{spare['id']}",
            _(
                "%(code)s has two victims no. %(number)s",
                code=worksite["code"],
                number=kept["number"],
            ),
            sides,
            remedies,
            note=_("Until this is settled, both are counted."),
            worksites=[worksite["id"]],
            rank=LIVES,
            facts=[kept, spare, _marks(state, worksite)],
        )


def _may_be_confirmed_twice(state: State, kept: Record, spare: Record) -> bool:
    one, other = (state.peek("mark", line.get("mark")) for line in (kept, spare))
    if not one or not other or one["location"] != other["location"]:
        return False
    return len(once.marks_of(state, one["location"], once.confirming(one))) > 1


def _numbered_alike(state: State, kind: str, worksite: Record) -> Iterator[tuple[Record, Record]]:
    return common.pairs(state.find(kind, worksite=worksite["id"]), lambda each: each["number"])


def _marks(state: State, worksite: Record) -> list[tuple[str, int]]:
    return [(each["id"], each["people"]) for each in state.find("mark", worksite=worksite["id"])]


def _location_text(state: State, location: Record) -> str:
    painted = mark_at(state, location)
    counts = _("%(live)s alive, %(dead)s dead", live=painted.live, dead=painted.dead)
    return " · ".join(filter(None, (location.get("place"), counts)))


def mark_text(state: State, worksite: Record, location: Record, mark: Record) -> str:
    says = {"code": worksite["code"], "location": location["number"], "people": mark["people"]}
    words = log.sentence(says | {"action": f"mark.{mark['type']}"}, "UTC")
    names = (line.get("names") for line in state.find("victim", mark=mark["id"]))
    return " ".join([words, ", ".join(filter(None, names))]).strip()


def _line_text(state: State, line: Record) -> str:
    zone = state.incident["timezone"]
    return " · ".join(
        f"{field.label} {show(field, line[field.key], zone)}"
        if field.type in ("count", "time")
        else show(field, line[field.key], zone)
        for field in definition("app-victim").fields
        if line.get(field.key) is not None
    )


FINDERS = [counted_twice]
