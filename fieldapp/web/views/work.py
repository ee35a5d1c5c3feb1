"""Teams on a worksite: assign, complete, release; close and reopen."""

from flask import url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine.work import LEVELS
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import teams, work
from fieldapp.web import current, saving

pages = current.incident_pages("work", "/worksites/<worksite_id>")
_OFFERED_FIRST = ("available", "engaged", "resting", "expected", "left", None)


@pages.route("/assign", methods=["GET", "POST"])
def assign(worksite_id: str) -> ResponseReturnValue:
    state = current.state()
    worksite = state.get("worksite", worksite_id)
    standings = sorted(teams.standings(state), key=lambda each: _OFFERED_FIRST.index(each.state))
    lists = {
        "team": [Choice(each.team["id"], each.team["name"], _doing(each)) for each in standings],
        "level": [Choice(str(n), f"{_('ASR')} {n}", _(name)) for n, name in LEVELS.items()],
    }
    on_site = [each for each in standings if any(j.worksite == worksite_id for j in each.jobs)]
    likely = on_site or standings
    start = {
        "team": likely[0].team["id"] if len(likely) == 1 else None,
        "level": str(work.suggested_level(worksite)),
    }

    def save(tx: Transaction, sheet: Sheet) -> str:
        team, level, split = (sheet.values[key] for key in ("team", "level", "split"))
        work.assign(tx, worksite_id, team, int(level), bool(split))
        return _page(worksite_id)

    return saving.fill(
        definition("app-assignment").fitted(choices=lists),
        start,
        save,
        "worksites/assign.html",
        subject=worksite["code"],
        has_teams=bool(standings),
        back=_page(worksite_id),
    )


@pages.route("/teams/<team_id>/complete", methods=["GET", "POST"])
def complete(worksite_id: str, team_id: str) -> ResponseReturnValue:
    state = current.state()

    def save(tx: Transaction, sheet: Sheet) -> str:
        work.complete(tx, worksite_id, team_id, sheet.values["then"])
        return _page(worksite_id)

    names = (state.get("worksite", worksite_id)["code"], state.get("team", team_id)["name"])
    return saving.fill(
        definition("app-completion"),
        {"then": "stay"},
        save,
        subject=" · ".join(names),
        back=_page(worksite_id),
        tab="worksites",
    )


@pages.post("/teams/<team_id>/release")
def release(worksite_id: str, team_id: str) -> ResponseReturnValue:
    return saving.tap(lambda tx: work.release(tx, worksite_id, team_id), _page(worksite_id))


@pages.post("/close")
def close(worksite_id: str) -> ResponseReturnValue:
    return saving.tap(lambda tx: work.close(tx, worksite_id), _page(worksite_id))


@pages.post("/reopen")
def reopen(worksite_id: str) -> ResponseReturnValue:
    return saving.tap(lambda tx: work.reopen(tx, worksite_id), _page(worksite_id))


def _page(worksite_id: str) -> str:
    return url_for("worksites.show", worksite_id=worksite_id)


def _doing(standing: teams.Standing) -> str:
    doing = _(teams.SHOWN_STATES[standing.state or "expected"])
    return " · ".join([doing, *(job.code for job in standing.jobs)])
