"""Writing an imported worksite's standing as ordinary marks, steps and a classification."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from fieldapp.doctrine.headcount import STATED_COUNTS
from fieldapp.doctrine.text import fold
from fieldapp.exchange.adders.standing import Standing
from fieldapp.exchange.reimport import Stint
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import classification, victims, work


class Carrier:
    def __init__(self, tx: Transaction) -> None:
        self._tx = tx
        self._finished: list[Record] = []

    def carry(self, worksite_id: str, standing: Standing) -> None:
        worksite = self._tx.get("worksite", worksite_id) | {"asked": worksite_id}
        for at, kind, stint in sorted(_steps(standing.details.work), key=lambda each: each[0]):
            with self._tx.dated(min(at, self._tx.at)):
                level = None if kind == "released" else stint.level
                split = kind == "assigned" or None
                work.add_step(self._tx, worksite, kind, self._team(stint.team), level, split=split)
        self._mark(worksite, standing)
        self._state(worksite, standing)
        if standing.finished:
            self._finished.append(worksite)

    def close(self) -> None:
        """Close the finished, sub-sites first. One that has an open sub-site stays open."""
        for each in sorted(self._finished, key=lambda each: not each.get("parent")):
            sites = self._tx.find("worksite", parent=each["id"])
            if all(site["state"] == "finished" for site in sites):
                work.close(self._tx, each["id"])

    def _mark(self, worksite: Record, standing: Standing) -> None:
        """Those already out or dead share one V. The trapped are stated, to be marked on site."""
        rescued, dead = standing.rescued, standing.dead
        if not (rescued or dead):
            return
        fields = {"worksite": worksite["id"], "number": 1, "imported": True}
        location = self._tx.create("location", fields | {"place": _("Before the import")})
        removed = min(standing.details.removed, dead)
        marks = {"live": rescued, "extracted": rescued, "dead": dead, "removed": removed}
        for kind, people in marks.items():
            if people:
                victims.add_mark(self._tx, worksite, location, kind, people)

    def _state(self, worksite: Record, standing: Standing) -> None:
        tx, facts = self._tx, standing.details.facts
        counts = {"missing": standing.missing, "confirmed_live": standing.trapped or None}
        if (facts or {}).get("confirmed_live") is not None:
            counts["confirmed_live"] = standing.trapped
        given = {key: people for key, people in counts.items() if people is not None}
        says: Values = {"action": "worksite.carried", "code": worksite["code"]}
        tx.update("worksite", worksite["id"], given | standing.hazards, says)
        if facts is not None:
            # These answers may be older than the counts, so they give the letter and no count.
            letter = classification.category_of(facts, tx.incident["edition"]).letter
            says |= {"action": "worksite.classified", "letter": letter or "–"}
            answers = dict.fromkeys(given) | facts | {"classified": True}
            tx.update("worksite", worksite["id"], answers, says | {"echoed": list(STATED_COUNTS)})

    @cached_property
    def _teams(self) -> dict[str, Record]:
        return {fold(each["name"]): each for each in self._tx.find("team")}

    def _team(self, name: str) -> Record:
        """One that is not here yet is known by its name only, until a roster describes it."""
        if fold(name) not in self._teams:
            says = {"action": "team.created", "team": name, "minor": True}
            values = {"name": name, "team_class": "other", "undescribed": True}
            self._teams[fold(name)] = self._tx.create("team", values, says)
        return self._teams[fold(name)]


def _steps(stints: Sequence[Stint]) -> Iterator[tuple[int, str, Stint]]:
    for rank, stint in enumerate(stints, 1):
        yield stint.since, "assigned", stint
        if stint.completed:
            yield stint.completed, "completed", stint
        later = (each.since for each in stints[rank:] if each.team == stint.team)
        if stint.until and stint.until < next(later, stint.until + 1):
            yield stint.until, "released", stint
