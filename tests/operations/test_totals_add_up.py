"""Random incidents, made through the real use cases and counted again by a plain model."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from fieldapp.journal import check
from fieldapp.operations import amendments, figures, victims, work, worksite_list, worksites
from fieldapp.operations.classification import classify
from fieldapp.refusal import Refusal
from support import scene
from support.tablet import paris

MARKS = ("live", "dead", "extracted", "died", "removed")
STEPS = ("assign", "release", "close", "reopen")
AMENDMENTS = ("undo", "restore", "retime")
hours = st.integers(9, 19)
kinds = st.sampled_from(
    (*MARKS, "live", "extracted", *STEPS, *AMENDMENTS, "worksite", "move", "classify")
)
actions = st.tuples(kinds, st.integers(0, 11), st.integers(1, 3), hours)


@dataclass
class Fact:
    key: str
    kind: str
    site: str
    amount: int
    hour: int
    stands: bool = True


class Incident:
    """Does each action for real and, unless it is refused, notes it in a plain list."""

    def __init__(self, tablet):
        self.tablet, self.facts = tablet, []
        a = scene.sector(tablet, "A")
        self.places = [a, scene.sector(tablet, parent=a), scene.sector(tablet, "B"), None]
        self.crews = [scene.team(tablet, name) for name in ("SGP-1", "BMPM")]
        self.sites, self.locations = {}, {}
        for place in (a, None):
            self.add_worksite(place)

    def add_worksite(self, place):
        site = scene.worksite(self.tablet, place)
        self.sites[site], self.locations[site] = place, scene.location(self.tablet, site, "08:00")
        self.act_on(site, "live", 2, 8)

    def act(self, kind, pick, amount, hour):
        site, place = list(self.sites)[pick % len(self.sites)], self.places[pick % 4]
        if kind == "worksite":
            self.add_worksite(place)
        elif kind == "move":
            self.tablet.do(worksites.change, site, {"sector": self.places[amount]})
            self.sites[site] = self.places[amount]
        elif kind == "classify":
            self.tablet.do(classify, site, {"missing": 10 * amount}, at=f"{hour:02}:00")
        elif kind in AMENDMENTS:
            self.amend(kind, self.facts[-1 - pick % len(self.facts)], hour)
        else:
            self.act_on(site, kind, amount, hour)

    def act_on(self, site, kind, amount, hour):
        crew = self.crews[amount % 2]
        use_case = {
            "assign": (work.assign, site, crew, 2 + amount, True),
            "release": (work.release, site, crew),
            "close": (work.close, site),
            "reopen": (work.reopen, site),
        }.get(kind, (victims.mark, self.locations[site], kind, amount))
        self.tablet.do(*use_case, at=f"{hour:02}:00")
        self.facts.append(Fact(self.tablet.last_key, kind, site, amount, hour))

    def amend(self, kind, fact, hour):
        if kind == "retime":
            self.tablet.do(amendments.retime, fact.key, paris(f"{hour:02}:00"))
            fact.hour = hour
        else:
            self.tablet.do(getattr(amendments, kind), fact.key)
            fact.stands = kind == "restore"

    def people(self, kinds, sites, start=0, end=24):
        return sum(
            fact.amount
            for fact in self.facts
            if fact.stands
            and fact.kind in kinds
            and fact.site in sites
            and start <= fact.hour < end
        )

    def trapped(self, sites, end=24):
        found = self.people(["live"], sites, end=end)
        return found - self.people(["extracted", "died"], sites, end=end)

    def expected(self, sites, start, end):
        return {
            "worksites_identified": len(sites),
            "victims.rescued.period": self.people(["extracted"], sites, start, end),
            "victims.rescued.overall": self.people(["extracted"], sites, 0, end),
            "victims.dead.period": self.people(["dead", "died"], sites, start, end),
            "victims.dead.overall": self.people(["dead", "died"], sites, 0, end),
        }


def assert_adds_up(incident, start, end):
    tablet, (a, a_1, b, _none) = incident.tablet, incident.places
    period = scene.period(f"{start:02}:00", f"{end:02}:00")
    parts = Counter()
    for scope, places in ((a, (a, a_1)), (b, (b,)), ("none", (None,))):
        sites = [site for site, place in incident.sites.items() if place in places]
        found = tablet.ask(figures.figures, scope, period)
        expected = incident.expected(sites, start, end)
        assert {name: found[name] for name in expected} == expected
        states = [found[f"worksites.{each}.total"] for each in ("waiting", "active", "finished")]
        assert sum(states) == len(sites)
        assert tablet.ask(worksite_list.outstanding, scope).trapped == incident.trapped(sites)
        parts.update(found)
    assert tablet.ask(figures.figures, "all", period) == parts
    assert parts["teams.present.heavy"] == 2
    sources = tablet.ask(figures.sources, "all", period)
    assert Counter({name: sum(x.amount for x in rows) for name, rows in sources.items()}) == parts
    for finished in sources["worksites.finished.total"]:
        assert incident.trapped([finished.worksite], end) == 0


# Shrinking a failing script would take minutes.
@settings(max_examples=30, phases=[Phase.generate])
@given(st.lists(actions, min_size=25, max_size=50), st.lists(hours, min_size=3, max_size=3))
def test_incident_totals_equal_the_sum_of_their_parts_and_a_count_by_hand(script, ends):
    with TemporaryDirectory() as folder:
        tablet = scene.evening(Path(folder))
        try:
            incident = Incident(tablet)
            for action in script:
                with suppress(Refusal):
                    incident.act(*action)
            for start, end in ((8, 20), *((end // 2 + 4, end) for end in ends)):
                assert_adds_up(incident, start, end)
            assert tablet.ask(check.faults) == []
        finally:
            tablet.folder.close()
