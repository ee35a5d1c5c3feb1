"""One code on two worksites, and one building named on two tablets."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice

from fieldapp.journal.memory import remembered, remembered_rows
from fieldapp.journal.merges import kept_for
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import merging, worksites
from fieldapp.operations.disputes import LIVES, Dispute, Link, Remedy, Side

NEAR = 15  # metres
_METRES_PER_DEGREE = 111_200
_MOST_PAIRS = 20_000  # thousands of worksites may have been given one position
_AT_ONCE = 100  # the next ones show as these are settled
_WHOLE = "FROM worksites WHERE withdrawn = 0 AND parent IS NULL"
_TYPED = "(a.source IS NULL OR b.source IS NULL)"
_LIKENESSES = (
    f"""{_TYPED} AND b.lat BETWEEN a.lat - :lat AND a.lat + :lat AND :lat * :lat >=
    (b.lat - a.lat) * (b.lat - a.lat) + (b.lon - a.lon) * (b.lon - a.lon) * :squeeze""",
    f"{_TYPED} AND b.street = a.street",
    "b.source = a.source",
)


def same_code(state: State) -> Iterator[Dispute]:
    for (code,) in remembered_rows(
        state,
        "SELECT code FROM worksites WHERE withdrawn = 0 GROUP BY code HAVING count(*) > 1 LIMIT ?",
        _AT_ONCE,
    ):
        first, *others = state.records(
            "SELECT data FROM worksites WHERE withdrawn = 0 AND code = ? ORDER BY at, clock, id",
            [code],
        )
        for other in others:
            if not _parents_clash(state, first, other):
                yield _code_dispute(first, other)


def _parents_clash(state: State, *sites: Record) -> bool:
    """Then the worksites are settled first, and renaming one renames its sub-sites."""
    one, other = (state.peek("worksite", site.get("parent")) for site in sites)
    return bool(one and other and one["id"] != other["id"] and one["code"] == other["code"])


def _code_dispute(*pair: Record) -> Dispute:
    renames = (
        Remedy(each["id"], _("Rename this one"), partial(worksites.rename, worksite_id=each["id"]))
        for each in pair
    )
    return Dispute(
        key=f"code/{pair[0]['id']}/{pair[1]['id']}",
        title=_("Two worksites have the code %(code)s", code=pair[0]["code"]),
        sides=[_side(each, remedy) for each, remedy in zip(pair, renames, strict=True)],
        links=[_merge_link(*pair)],
        note=_("Both are counted meanwhile. A renamed one takes the next free number."),
        worksites=[each["id"] for each in pair],
        rank=LIVES,
    )


def same_building(state: State) -> Iterator[Dispute]:
    for one, other in islice(_lookalikes(state), _AT_ONCE):
        apart = partial(merging.keep_apart, one_id=one["id"], other_id=other["id"])
        yield Dispute(
            key=f"building/{one['id']}/{other['id']}",
            title=_(
                "Are %(one)s and %(other)s one building?", one=one["code"], other=other["code"]
            ),
            sides=[_side(one), _side(other)],
            remedies=[Remedy("apart", _("They are different"), apart)],
            links=[_merge_link(one, other)],
            note=_("They have one address, or stand within 15 m. Both are counted meanwhile."),
            worksites=[one["id"], other["id"]],
            rank=LIVES,
        )


def _lookalikes(state: State) -> Iterator[list[Record]]:
    seen = {
        frozenset(kept_for(state, each[side]) for side in ("kept", "absorbed"))
        for each in state.records("SELECT data FROM merges WHERE apart AND NOT withdrawn")
    }
    for ids in _candidates(state):
        if frozenset(ids) not in seen:
            seen.add(frozenset(ids))
            pair = [state.get("worksite", each) for each in ids]
            yield sorted(pair, key=lambda each: (each["at"], each["clock"], each["id"]))


@remembered
def _candidates(state: State) -> list[tuple[str, str]]:
    """Starts from every device but the busiest, so one tablet alone costs one count.

    Imported rows were told apart by their file: two pair only if they are the same row.
    """
    devices = state.rows(f"SELECT device {_WHOLE} GROUP BY device ORDER BY count(*) DESC")
    lat, found = NEAR / _METRES_PER_DEGREE, []
    for (device,) in devices[1:]:
        start = state.value(f"SELECT lat {_WHOLE} AND device = ? AND lat NOT NULL", [device])
        squeeze = math.cos(math.radians(start or 0))
        for test in _LIKENESSES:
            found += state.rows(
                f"""SELECT a.id, b.id FROM worksites a CROSS JOIN worksites b ON {test}
                WHERE a.withdrawn = 0 AND a.parent IS NULL AND a.device = :device
                AND NOT b.withdrawn AND +b.parent IS NULL AND b.device != :device
                AND b.code != a.code LIMIT {_MOST_PAIRS}""",
                {"device": device, "lat": lat, "squeeze": squeeze**2},
            )
    return found


def _side(worksite: Record, remedy: Remedy | None = None) -> Side:
    words = (worksite.get(key) for key in ("code", "name", "address"))
    return Side(" · ".join(filter(None, words)), worksite["author"], worksite["at"], remedy=remedy)


def _merge_link(kept: Record, absorbed: Record) -> Link:
    ids = {"kept_id": kept["id"], "absorbed_id": absorbed["id"]}
    return Link(_("Compare and merge"), "merging.compare", ids)


FINDERS = (same_code, same_building)
