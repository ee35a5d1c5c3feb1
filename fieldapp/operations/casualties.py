"""The incident's casualties over a period, each person in one row only."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import timeline
from fieldapp.operations import figures, sectors
from fieldapp.operations.figures import Period

SPANS = ("period", "overall")
_ROW_OF = {"dcd": "died_since", "ua": "injured", "ur": "injured", "imp": "unhurt"}


class Amount(NamedTuple):
    """A number, which is only a lower bound unless it is `whole`."""

    known: int = 0
    whole: bool = True

    @classmethod
    def of(cls, typed: int | None) -> "Amount":
        return cls(typed or 0, typed is not None)

    @property
    def value(self) -> int | Values:
        """As a field of type estimate holds it."""
        return self.known if self.whole else {"at_least": self.known}


def total(amounts: Iterable[Amount]) -> Amount:
    parts = list(amounts)
    return Amount(sum(each.known for each in parts), all(each.whole for each in parts))


class Toll(NamedTuple):
    rescued: int  # box 16 of the sector report
    found_dead: int  # its box 17
    died_since: int
    injured: int
    untriaged: int
    trapped: Amount
    missing: Amount

    @property
    def rows(self) -> dict[str, Amount]:
        return {
            "dead": Amount(self.found_dead + self.died_since),
            "injured": Amount(self.injured, not self.untriaged),
            "trapped": self.trapped,
            "missing": self.missing,
        }


def tolls(state: State, period: Period) -> dict[str, Toll]:
    """By span. The trapped and the missing are those at the period's end, in both."""
    reported = figures.figures(state, sectors.WHOLE_INCIDENT, period)
    in_care, inside = _in_care(state, period), _inside(state, period.end)
    return {
        span: Toll(
            reported[f"victims.rescued.{span}"],
            reported[f"victims.dead.{span}"],
            in_care[span, "died_since"],
            in_care[span, "injured"],
            in_care[span, "untriaged"],
            *inside,
        )
        for span in SPANS
    }


def _inside(state: State, before: int) -> tuple[Amount, Amount]:
    """Those confirmed alive, and the others who are still sought."""
    trapped, missing = [], []
    includes_trapped = state.incident["edition"] == "2015"
    for site in state.find("worksite"):
        if site["since"] >= before:
            continue
        live, sought, unknown = _standing(state, site, before)
        missing.append(Amount(sought - live if includes_trapped else sought, not unknown))
        trapped.append(Amount(live, not unknown or live > 0 or site.get("confirmed_live") == 0))
    return total(trapped), total(missing)


def _standing(state: State, site: Record, before: int) -> tuple[int, int, bool]:
    if site["latest"] < before:
        return site["trapped"], site["missing_now"], site["missing_unknown"]
    story = timeline(state, site, before)
    count = story.headcount
    settled = count.answers()["missing"] is not None or story.progress.closed or site["sites"]
    return count.trapped, count.missing_at_least, not settled


def _in_care(state: State, period: Period) -> Counter[tuple[str, str]]:
    """The register by span and row, less the bodies removed: their worksites count those."""
    triaged: dict[str, list[tuple[int, str]]] = {}
    for victim, at, triage in state.rows(
        """SELECT record, at, lower(json_extract(data, '$.says.triage')) FROM log
        WHERE kind = 'victim' AND NOT withdrawn AND json_extract(data, '$.says.triage') NOTNULL
        ORDER BY at, clock"""
    ):
        triaged.setdefault(victim, []).append((at, triage))
    found: Counter[tuple[str, str]] = Counter()
    for line in state.records(
        """SELECT v.data FROM victims v JOIN worksites w ON w.id = v.worksite
        WHERE NOT v.withdrawn AND NOT w.withdrawn AND json_extract(v.data, '$.alive') IS NOT 0"""
    ):
        first, last = (_row(line, triaged.get(line["id"], []), instant) for instant in period)
        if last:
            found["overall", last] += 1
            found["period", last] += first != last or last == "untriaged"
    return found


def _row(line: Record, triaged: list[tuple[int, str]], before: int) -> str | None:
    if line["at"] >= before:
        return None
    earlier = [triage for at, triage in triaged if at < before]
    unchanged = len(earlier) == len(triaged)
    triage = line.get("triage") if unchanged else next(reversed(earlier), None)
    return _ROW_OF.get(triage or "", "untriaged")
