"""The teams that dig: one worksite after another, the most urgent first."""

from fieldapp.demo import words
from fieldapp.demo.reconnaissance import Sector, Site, Team, locate
from fieldapp.demo.stage import Stage, Story
from fieldapp.doctrine.times import MINUTE
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import classification, log, register, reports, teams, victims, work
from fieldapp.operations.worksite_report import WorksiteReport


def shift(stage: Stage, sector: Sector, team: Team, pace: float) -> Story:
    """`pace` is the usual time spent on one worksite, in seconds."""
    while True:
        yield stage.about(min(15 * MINUTE, pace / 12))
        if not sector.waiting:
            continue
        site = max(sector.waiting, key=lambda each: each.live if each.location else 0)
        sector.waiting.remove(site)
        yield from _search(stage, sector, team, site, pace / 7)
        if stage.chance(0.25):
            stage.do(sector.chief, teams.change, team.id, {"state": "resting"})
            yield stage.about(pace / 3)
            stage.do(sector.chief, teams.change, team.id, {"state": "available"})


def issue(tx: Transaction, report: reports.Report, typed: Values) -> str:
    """The report for the time since the last one."""
    period = reports.next_period(tx, report, tx.now - MINUTE)
    signed = {"prepared_by": tx.submission.author}
    return reports.issue(tx, report, reports.draft(tx, report, period) | typed | signed)


def confirm_live(stage: Stage, author: str, worksite: str, people: int) -> str:
    """A live contact, and the new letter that it calls for."""
    location = locate(stage, author, worksite, live=people)
    stage.do(author, classification.classify, worksite, {})
    return location


def _search(stage: Stage, sector: Sector, team: Team, site: Site, beat: float) -> Story:
    stage.do(sector.chief, work.assign, site.id, team.id, 3)
    yield stage.about(beat)
    stage.do(team.leader, log.add_note, stage.random.choice(words.SITE_NOTES), site.id)
    yield stage.about(beat)
    if site.live and not site.location:
        site.location = confirm_live(stage, team.leader, site.id, site.live)
    if site.level == 4:
        stage.do(team.leader, work.complete, site.id, team.id)
        stage.do(sector.chief, work.assign, site.id, team.id, 4)
        yield stage.about(2 * beat)
    yield from _bring_out(stage, team, site, beat)
    yield stage.about(beat)
    stage.do(team.leader, work.complete, site.id, team.id, "close")
    if site.parent:
        stage.do(sector.chief, _close_if_done, site.parent)
    if site.live > 1:
        yield 2 * MINUTE
        stage.do(team.leader, issue, WorksiteReport(site.id), words.SITE_REPORT)


def _bring_out(stage: Stage, team: Team, site: Site, beat: float) -> Story:
    for _person in range(site.live):
        yield stage.about(1.5 * beat)
        assert site.location
        if stage.chance(0.08):
            stage.do(team.leader, victims.mark, site.location, "died")
            yield from _carry(stage, team, site.location, "removed", beat)
        else:
            yield from _carry(stage, team, site.location, "extracted", beat)
    if site.dead:
        location = locate(stage, team.leader, site.id, dead=site.dead)
        yield stage.about(beat)
        yield from _carry(stage, team, location, "removed", beat)
    elif not site.live:
        _find_elsewhere(stage, team, site)


def _carry(stage: Stage, team: Team, location: str, kind: str, beat: float) -> Story:
    [line] = stage.do(team.leader, victims.mark, location, kind)
    yield stage.about(min(8 * MINUTE, beat / 2))
    pick = stage.random.choice
    fate: Values = {"handed_to": "mortuary"}
    if kind == "extracted":
        carer = pick(("ambulance", "ambulance", "medical_team", "helicopter"))
        fate = {"triage": pick(("ua", "ur", "ur")), "pma_at": stage.now, "handed_to": carer}
    stage.do(team.leader, register.change, line, _someone(stage) | fate)


def _find_elsewhere(stage: Stage, team: Team, site: Site) -> None:
    """The person thought to be missing turns up unhurt."""
    unhurt = {"triage": "imp", "handed_to": "family"}
    stage.do(team.leader, register.add, site.id, _someone(stage) | unhurt)
    stage.do(team.leader, classification.classify, site.id, {"missing": 0})


def _someone(stage: Stage) -> Values:
    sex = stage.random.choice("FM")
    return {
        "sex": sex,
        "age": stage.random.randint(4, 91),
        "names": words.person(stage.random, sex),
    }


def _close_if_done(tx: Transaction, worksite: str) -> None:
    if all(site["state"] == "finished" for site in tx.find("worksite", parent=worksite)):
        work.close(tx, worksite)
