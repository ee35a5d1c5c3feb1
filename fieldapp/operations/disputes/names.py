"""Two sectors with one letter, two teams with one name, and periods that share time or a number."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, count

from fieldapp.doctrine import times
from fieldapp.doctrine.text import fold
from fieldapp.forms.catalogue import definition
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _, ngettext
from fieldapp.operations import periods, sectors
from fieldapp.operations.disputes import PAPER, Dispute, Link, Remedy, Side, common


def same_letter(state: State) -> Iterator[Dispute]:
    named = common.pairs(sectors.every(state), lambda s: (s.get("parent"), sectors.label(s)))
    for kept, spare in named:
        join = partial(_join_sectors, kept=kept, spare=spare)
        yield Dispute(
            f"sectors/{kept['id']}/{spare['id']}",
            _("Two sectors are called %(name)s", name=sectors.label(kept)),
            [_sector_side(state, each, spare) for each in (kept, spare)],
            [Remedy("merge", _("The same sector: merge them"), join)],
            note=_("A new letter changes the codes of its worksites, which must be repainted."),
            facts=sectors.label(sectors.free_label(state, kept)),
        )


def _sector_side(state: State, sector: Record, spare: Record) -> Side:
    def rename(tx: Transaction) -> None:
        common.say(tx, "sector.apart", former=sectors.title(sector), name=name)
        common.keep_apart(tx, "sector", spare)
        sectors.relabel(tx, sector)

    where, parameters = sectors.within(state, sector["id"])
    held = state.value(
        f"SELECT count(*) FROM worksites WHERE withdrawn = 0 AND {where}", parameters
    )
    size = ngettext("%(num)s worksite", "%(num)s worksites", held)
    name = sectors.label(sectors.free_label(state, sector))
    text = " · ".join(filter(None, (sectors.title(sector), sector.get("chief"), size)))
    return common.side(sector, text, Remedy(sector["id"], _("Call it %(name)s", name=name), rename))


def _join_sectors(tx: Transaction, kept: Record, spare: Record) -> None:
    common.say(tx, "sector.same", name=sectors.label(kept))
    common.merge(tx, "sector", kept, spare, sectors.DESCRIPTION)


def same_name(state: State) -> Iterator[Dispute]:
    for kept, spare in _namesakes(state):
        taken = {fold(team["name"]) for team in state.find("team")}
        name = next(n for n in (f"{kept['name']} ({i})" for i in count(2)) if fold(n) not in taken)
        join = partial(_join_teams, kept=kept, spare=spare)
        yield Dispute(
            f"teams/{kept['id']}/{spare['id']}",
            _("Two teams are called %(name)s", name=kept["name"]),
            [_team_side(each, spare, name) for each in (kept, spare)],
            [Remedy("merge", _("The same team: merge them"), join)],
            note=_("Until this is settled, both are counted."),
            facts=name,
        )


@remembered
def _namesakes(state: State) -> list[tuple[Record, Record]]:
    return list(common.pairs(state.find("team"), lambda team: fold(team["name"])))


def _team_side(team: Record, spare: Record, name: str) -> Side:
    def rename(tx: Transaction) -> None:
        common.say(tx, "team.apart", former=team["name"], name=name)
        common.keep_apart(tx, "team", spare)
        tx.update("team", team["id"], {"name": name})

    text = " · ".join(filter(None, (team["name"], team.get("leader"))))
    return common.side(team, text, Remedy(team["id"], _("Call it %(name)s", name=name), rename))


def _join_teams(tx: Transaction, kept: Record, spare: Record) -> None:
    common.say(tx, "team.same", name=kept["name"])
    checked_in = (f.key for form in ("sgc-211", "sgc-218") for f in definition(form).fields)
    common.merge(tx, "team", kept, spare, checked_in)  # its leader, class and strength too


def overlapping(state: State) -> Iterator[Dispute]:
    zone = state.incident["timezone"]
    for one, later in combinations(periods.every(state), 2):
        if later["start"] >= one["end"] and later["number"] != one["number"]:
            continue
        both = partial(_keep_both, one=one, later=later)
        yield Dispute(
            f"periods/{one['id']}/{later['id']}",
            _("Two periods share time or a number"),
            [_period_side(each, [one, later], zone) for each in (one, later)],
            [Remedy("both", _("Keep both, one after the other"), both)]
            if one["start"] < later["start"]
            else [],
            [Link(_("Periods"), "periods.index")],
            rank=PAPER,
            facts=[(each["start"], each["end"]) for each in (one, later)],
        )


def _period_side(period: Record, both: list[Record], zone: str) -> Side:
    def keep(tx: Transaction) -> None:
        kept, spare = next(common.pairs(both, lambda _each: None))
        common.say(tx, "period.same", number=period["number"])
        tx.update("period", kept["id"], {key: period[key] for key in ("number", "start", "end")})
        common.merge(tx, "period", kept, spare, ())

    span = " → ".join(times.show_time(period[end], zone) for end in ("start", "end"))
    text = f"{_('Period %(number)s', number=period['number'])} · {span}"
    return common.side(period, text, Remedy(period["id"], _("Keep only this"), keep))


def _keep_both(tx: Transaction, one: Record, later: Record) -> None:
    common.say(tx, "period.apart")
    common.keep_apart(tx, "period", next(common.pairs([one, later], lambda _each: None))[1])
    if later["start"] < one["end"]:
        tx.update("period", one["id"], {"start": one["start"], "end": later["start"]})
    last = 0
    for each in periods.every(tx):
        last = max(each["number"], last + 1)
        if last != each["number"]:
            tx.update("period", each["id"], {"number": last})


FINDERS = [same_letter, same_name, overlapping]
