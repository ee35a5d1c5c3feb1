"""Putting teams to work on worksites, and ending that work."""

from typing import NamedTuple

from fieldapp.doctrine import times
from fieldapp.doctrine.marking import WorksiteMark
from fieldapp.doctrine.work import LEVELS, Engagement
from fieldapp.journal import alarms
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import timeline
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _, ngettext
from fieldapp.operations import classification, teams
from fieldapp.operations.consistency import acting_on
from fieldapp.refusal import Refusal


class Crew(NamedTuple):
    name: str
    engagement: Engagement


def crews(state: State, worksite: Record, before: int | None = None) -> list[Crew]:
    """Every team that has worked here, once per level, oldest first."""
    return [
        Crew((state.peek("team", each.team) or {}).get("name", "?"), each)
        for each in timeline(state, worksite, before).progress.engagements
    ]


def suggested_level(worksite: Record) -> int:
    if not worksite.get("classified") and not worksite["trapped"] and not worksite["level"]:
        return 2
    return int(worksite["level"] or worksite.get("level_needed") or 3)


def box_mark(state: State, worksite: Record) -> WorksiteMark:
    zone, asr = state.incident["timezone"], _("ASR")
    done = sorted(
        (each.completed, name, each.level)
        for name, each in crews(state, worksite)
        if each.completed is not None
    )
    return WorksiteMark(
        code=worksite["code"],
        lines=tuple(f"{name} {asr} {level} {times.show_day(at, zone)}" for at, name, level in done),
        hazards=tuple(classification.hazards(worksite)),
        letter=worksite["letter"],
        arrow=worksite.get("arrow"),
        finished=worksite["state"] == "finished",
    )


def assign(
    tx: Transaction, worksite_id: str, team_id: str, level: int, split: bool = False
) -> None:
    """Unless it splits, the team leaves any other worksite: none stays active with nobody on it."""
    if level not in LEVELS:
        raise Refusal(_("A work level is from 1 to 5."), "level")
    team = tx.get("team", team_id)
    with acting_on(tx, worksite_id) as worksite:
        progress = timeline(tx, worksite, tx.at + 1).progress
        if progress.closed:
            raise Refusal(_("%(code)s is closed. Reopen it first.", code=worksite["code"]))
        if any((each.team, each.level) == (team_id, level) for each in progress.at_work):
            raise Refusal(_("%(team)s is already at this level here.", team=team["name"]), "team")
        for job in [] if split else _jobs(tx, team):
            if job.worksite != worksite["id"]:
                release(tx, job.worksite, team_id)
        if teams.standing_of(tx, team, tx.at + 1).stated not in ("available", None):
            teams.post(tx, team, {"type": "state", "state": "available"})
        add_step(tx, worksite, "assigned", team, level, split=split or None)


def _jobs(tx: Transaction, team: Record) -> list[teams.Job]:
    if tx.submission.at is None:
        return teams.standing_of(tx, team).jobs
    return teams.standing_of(tx, team, tx.at + 1).jobs


def complete(tx: Transaction, worksite_id: str, team_id: str, then: str = "stay") -> None:
    """End the team's level. `then` is "stay", "release", or "close" if no work remains."""
    with acting_on(tx, worksite_id) as worksite:
        at_work = timeline(tx, worksite, tx.at + 1).progress.at_work
        level = next((each.level for each in at_work if each.team == team_id), None)
        add_step(tx, worksite, "completed", tx.get("team", team_id), level)
    if then == "release":
        release(tx, worksite_id, team_id)
    elif then == "close":
        close(tx, worksite_id)


def release(tx: Transaction, worksite_id: str, team_id: str) -> None:
    with acting_on(tx, worksite_id) as worksite:
        add_step(tx, worksite, "released", tx.get("team", team_id))


def close(tx: Transaction, worksite_id: str) -> None:
    """No work remains. Teams still on site are released."""
    with acting_on(tx, worksite_id) as worksite:
        story = timeline(tx, worksite, tx.at + 1)
        if story.progress.closed:
            raise Refusal(_("%(code)s is already closed.", code=worksite["code"]))
        if trapped := worksite["trapped"] or story.headcount.trapped:
            raise Refusal(
                ngettext(
                    "%(code)s cannot be closed: %(num)s live victim is still trapped.",
                    "%(code)s cannot be closed: %(num)s live victims are still trapped.",
                    trapped,
                    code=worksite["code"],
                )
            )
        for site in tx.find("worksite", parent=worksite["id"]):
            if site["state"] != "finished":
                raise Refusal(_("Its sub-site %(code)s is still open.", code=site["code"]))
        add_step(tx, worksite, "closed", knew=[each.key for each in alarms.every(tx, worksite)])


def reopen(tx: Transaction, worksite_id: str) -> None:
    with acting_on(tx, worksite_id) as worksite:
        if not timeline(tx, worksite, tx.at + 1).progress.closed:
            raise Refusal(_("%(code)s is not closed.", code=worksite["code"]))
        add_step(tx, worksite, "reopened")


def add_step(
    tx: Transaction,
    worksite: Record,
    kind: str,
    team: Record | None = None,
    level: int | None = None,
    **more: object,
) -> None:
    says: Values = {"action": f"work.{kind}", "code": worksite["code"]}
    step: Values = {"worksite": worksite["asked"], "type": kind, "level": level}
    if team:
        says |= {"team": team["name"], "level": level}
        step["team"] = team["id"]
    tx.create("step", step | more, says)
