"""What the record says now about a message's worksites. Each adds its own victims, once."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fieldapp.doctrine.speech import counted, listed, lowered
from fieldapp.doctrine.work import LEVELS
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Condition, Record, State, among
from fieldapp.journal.summary import FOREVER
from fieldapp.language import _
from fieldapp.operations import classification, sectors
from fieldapp.operations.behaviours import Context

_NAMED = 6  # a longer list is counted, so that the message stays short
_IN_CARE = {
    "ua": ("urgence absolue", "", True),
    "ur": ("urgence relative", "", True),
    "imp": ("impliqué", "", False),
    None: ("personne non triée", "personnes non triées", True),
    "dcd": ("personne décédée depuis", "personnes décédées depuis", True),
}


class Sites(NamedTuple):
    """A worksite with its sub-sites, or all those of a sector or of the incident."""

    state: State
    every: list[Record]
    own: Record | None  # the worksite that the message is about

    @classmethod
    def of(cls, context: Context) -> "Sites":
        state, own = context.state, context.subject.worksite(context.state)
        where, parameters = (
            ("(id = ? OR parent = ?)", [own["id"]] * 2)
            if own
            else sectors.within(state, context.subject.scope(state))
        )
        sql = f"SELECT data FROM worksites WHERE withdrawn = 0 AND {where} ORDER BY code_order"
        return cls(state, state.records(sql, parameters), own)

    @property
    def open(self) -> list[Record]:
        return [site for site in self.every if site["state"] != "finished"]

    @property
    def single(self) -> bool:
        return self.every == [self.own]


def holding(sites: Sequence[Record], column: str = "worksite") -> Condition:
    return among(column, [site["id"] for site in sites])


def victims(sites: Sites) -> Values:
    """A zero is given only where someone stated it."""
    removed, in_care = _register(sites)
    return {
        "missing": _estimate(sites, "missing_now", lambda site: site["missing_known"]),
        "confirmed_live": _estimate(sites, "trapped", _live_known),
        "trapped_at": None if sites.single else _trapped_at(sites),
        "possible": _bare_marks(sites) or None,
        "rescued": sum(site["rescued"] for site in sites.every) or None,
        "deceased": sum(site["dead"] for site in sites.every) or None,
        "removed": removed or None,
        "in_care": listed(counted(in_care[k] or None, *noun) for k, noun in _IN_CARE.items()),
    }


def counted_apart(sites: Sites) -> str:
    """The divided worksites that still count people of their own, as their sub-sites do."""
    looking = [site for site in sites.every if site["missing_now"] or site["trapped"]]
    parents = {site.get("parent") for site in looking}
    return ", ".join(site["code"] for site in looking if site["id"] in parents)


def _live_known(site: Record) -> bool:
    return bool(site.get("confirmed_live") is not None or site["trapped"] or site["rescued"])


def _estimate(sites: Sites, key: str, is_known: Callable[[Record], bool]) -> int | Values | None:
    """As in the reports, a blank on a closed or divided worksite leaves no doubt."""
    people: int = sum(site[key] for site in sites.every)
    if not people and not any(map(is_known, sites.every)):
        return None
    doubtful = any(not is_known(site) and not site["sites"] for site in sites.open)
    return {"at_least": people} if doubtful else people


def _trapped_at(sites: Sites) -> str:
    found = sorted((s for s in sites.every if s["trapped"]), key=lambda site: -site["trapped"])
    if len(found) == 1:
        return f"sur {found[0]['code']}"
    shares = [(site["trapped"], site["code"]) for site in found]
    if len(rest := shares[_NAMED:]) > 1:
        shares[_NAMED:] = [(sum(people for people, _code in rest), f"{len(rest)} autres chantiers")]
    return listed(f"{'une' if people == 1 else people} sur {code}" for people, code in shares)


def _bare_marks(sites: Sites) -> int:
    where, parameters = holding(sites.open)
    sql = f"""SELECT location FROM marks WHERE NOT withdrawn AND {where}
        GROUP BY location HAVING min(json_extract(data, '$.type') = 'possible')"""
    return len(sites.state.rows(sql, parameters))


def _register(sites: Sites) -> tuple[int, Counter[str | None]]:
    """The bodies removed, who are already among the dead; and everyone else, by triage."""
    where, parameters = holding(sites.every)
    lines = sites.state.rows(
        f"""SELECT triage, json_extract(data, '$.alive') IS 0 FROM victims
        WHERE NOT withdrawn AND {where}""",
        parameters,
    )
    others = Counter(triage for triage, is_body in lines if not is_body)
    return len(lines) - others.total(), others


def progress(sites: Sites) -> str:
    """A divided worksite counts through its sub-sites, as in the reports."""
    states = Counter(site["state"] for site in sites.every if not site["sites"])
    if sites.single or not states:
        return "" if sites.open or not sites.own else "chantier terminé"
    name = "sous-chantier" if sites.own else "chantier"
    return listed(
        counted(states[state] or None, f"{name} {one}", f"{name}s {many}")
        for state, one, many in (
            ("active", "en cours", "en cours"),
            ("waiting", "en attente", "en attente"),
            ("finished", "terminé", "terminés"),
        )
    )


def hazards(sites: Sites) -> str:
    """Those of the other open worksites; and, for a sub-site, of the one that it is part of."""
    parent = sites.state.peek("worksite", (sites.own or {}).get("parent"))
    found: dict[str, list[str]] = {}
    for site in filter(None, (parent, *sites.open)):
        for hazard in classification.hazards(site) if site != sites.own else ():
            found.setdefault(lowered(hazard).rstrip("."), []).append(site["code"])
    return " ; ".join(f"{name} sur {_few(codes, 'chantiers')}" for name, codes in found.items())


def expected_work(sites: Sites) -> str:
    """Box F.15 of the classifications."""
    needed = {
        key
        for site in sites.open
        for key, cells in (site.get("operations") or {}).items()
        if cells.get("needed")
    }
    rows = definition(classification.FORM).field("operations").rows
    return ", ".join(str(row.label).partition(" : ")[2] for row in rows if row.value in needed)


def work(sites: Sites) -> str:
    """A line for each level, naming the teams that are still on site."""
    where, parameters = holding(sites.every)
    crews: dict[tuple[int, bool], dict[str, list[str]]] = {}
    for level, is_done, team, code in sites.state.rows(
        f"""SELECT level, completed IS NOT NULL, json_extract(t.data, '$.name'), code
        FROM engagements e JOIN teams t ON t.id = team JOIN worksites w ON w.id = worksite
        WHERE until = ? AND {where} ORDER BY 2, 1, code_order, since, 3""",
        [FOREVER, *parameters],
    ):
        crews.setdefault((level, is_done), {}).setdefault(team, []).append(code)
    return "\n".join(
        f"MGO {level} {'terminée' if is_done else 'en cours'}, {lowered(_(LEVELS[level]))} :"
        f" {_teams(teams, sites.single)}"
        for (level, is_done), teams in crews.items()
    )


def _teams(teams: dict[str, list[str]], single: bool) -> str:
    if single or len(teams) > _NAMED:
        return _few(list(teams), "équipes")
    return " ; ".join(f"{name} sur {_few(codes, 'chantiers')}" for name, codes in teams.items())


def _few(names: list[str], things: str) -> str:
    return f"{len(names)} {things}" if len(names) > _NAMED else listed(names)
