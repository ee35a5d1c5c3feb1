"""Setting the exercise up, and the command post's part in it."""

import itertools
from collections.abc import Iterator
from contextlib import closing
from random import Random

from fieldapp.demo import orders, radio, relieving, rescue, sketching, vehicles, words
from fieldapp.demo.reconnaissance import Collapse, Sector, Team, survey
from fieldapp.demo.stage import LENGTH, Progress, Stage, Story
from fieldapp.demo.town import Town, polygon
from fieldapp.doctrine.times import HOUR, MINUTE
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission, Transaction, new_key
from fieldapp.language import _, speaking
from fieldapp.operations import incidents, layers, log, places, sectors, teams, work, worksite_list
from fieldapp.operations.sector_report import SectorReport
from fieldapp.refusal import Refusal

WORKSITE_LIMIT = 10_000
_WEDGES = (range(2), range(2, 3), range(3, 5), range(5, 6))  # of the town, for each sector
_STRENGTHS = {"heavy": 62, "medium": 38, "other": 8}


def create(
    folder: DataFolder,
    worksites: int = 40,
    seed: int = 1,
    key: str | None = None,
    progress: Progress = lambda _fraction: None,
) -> Store:
    """Make the exercise, ending now, and make it current. One `key` makes one exercise."""
    if not 1 <= worksites <= WORKSITE_LIMIT:
        raise Refusal(_("The demo has 1 to %(limit)s worksites.", limit=WORKSITE_LIMIT))
    start = int(folder.clock()) - LENGTH

    def fill(incident: Store) -> None:
        stage = Stage(incident, folder.device, start, Random(seed))
        with closing(stage.store), stage.store.writing(), speaking("fr"):
            _play(stage, worksites, progress)

    submission = Submission(words.COMMANDER, start, key or new_key(), f"demo {worksites} {seed}")
    return incidents.start(folder, submission, {"name": words.INCIDENT, "exercise": True}, fill)


def _play(stage: Stage, worksites: int, progress: Progress) -> None:
    stage.do(words.COMMANDER, log.add_note, words.NOTES[0][1])
    town = Town.holding(stage.random, worksites * 5 // 4)
    stage.do(words.COMMANDER, layers.add, words.TOWN, town.features(), words.ATTRIBUTION)
    for post in town.posts():
        stage.do(words.COMMANDER, places.add, *post)
    divided = _divide(stage, town, worksites)
    numbers = itertools.count(1)
    stories = [story for sector in divided for story in _staff(stage, sector, numbers)]
    stories.append(orders.give(stage))
    stories.append(relieving.keep_periods(stage))
    stories += [_notes(stage), _reports(stage, divided), _relief(stage, numbers)]
    stories += [vehicles.command(stage), vehicles.ambulance(stage), radio.last_hour(stage)]
    stage.play(stories, LENGTH - 20 * MINUTE, progress)
    radio.report(stage)
    radio.catch_up(stage)
    for wanted in range(1, 2 + min(4, worksites // 10)):
        stage.now += 3 * MINUTE
        _keep_trapped(stage, wanted)
    sketching.sketch(stage)
    radio.report(stage, urgent=True)


def _divide(stage: Stage, town: Town, worksites: int) -> list[Sector]:
    """Draw the sectors, and share out the buildings that fell: more of them near the square."""
    by_wedge: dict[int, Sector] = {}
    divided = []
    for name, wedges in zip(words.SECTORS, _WEDGES, strict=True):
        sector = _sector(stage, name, town.land.outline(wedges))
        divided.append(sector)
        by_wedge |= dict.fromkeys(wedges, sector)
    blocks = {
        wedge: _sector(stage, name, town.land.block(wedge), divided[0].id).id
        for wedge, name in enumerate(words.SUB_SECTORS)
    }
    fallen = sorted(
        town.buildings,
        key=lambda each: stage.random.random() * (0.3 + town.land.remoteness(each.centre)),
    )[:worksites]
    landmarks = dict(zip(range(2, worksites, 5), words.LANDMARKS, strict=False))
    for index, building in enumerate(fallen):
        wedge = town.land.wedge_of(building.centre)
        sector = by_wedge[wedge]
        in_block = wedge in blocks and abs(building.centre) < town.land.block_reach
        place = blocks[wedge] if in_block else sector.id
        sector.collapses.append(Collapse(building, place, *landmarks.get(index, ())))
    return divided


def _sector(stage: Stage, name: str, outline: list[complex], parent: str | None = None) -> Sector:
    chief = f"{'Ltn' if parent else 'Cne'} {words.surname(stage.random, stage.surnames)}"
    values = {"name": name, "chief": chief, "outline": polygon(outline)}
    return Sector(stage.do(words.COMMANDER, sectors.create, values, parent), chief)


def _staff(stage: Stage, sector: Sector, numbers: Iterator[int]) -> Iterator[Story]:
    """Enough teams to finish a good half of the sector's worksites."""
    load = len(sector.collapses)
    scouts, diggers = 1 + load // 60, 1 + (load > 6) + load // 30
    for index in range(scouts):
        team = _team(stage, f"RECO {next(numbers)}", "other", sector.id)
        yield survey(stage, sector, team, sector.collapses[index::scouts])
    pace = min(12 * HOUR, LENGTH * diggers / max(load, 1) * (2 if load < 50 else 0.95))
    for _index in range(diggers):
        team_class = stage.random.choice(("heavy", "medium", "medium"))
        team = _team(stage, f"USAR {next(numbers)}", team_class, sector.id)
        yield rescue.shift(stage, sector, team, pace)


def _team(
    stage: Stage, name: str, team_class: str, sector: str | None, state: str = "available"
) -> Team:
    rank = stage.random.choice(("Adc", "Adj", "Ltn"))
    leader = f"{rank} {words.surname(stage.random, stage.surnames)}"
    values = {"name": name, "leader": leader, "team_class": team_class, "sector": sector}
    values_now = values | {"strength": _STRENGTHS[team_class], "state": state}
    return Team(stage.do(words.COMMANDER, teams.create, values_now), name, leader)


def _notes(stage: Stage) -> Story:
    for hours, text in words.NOTES[1:]:
        yield stage.until(hours)
        stage.do(words.COMMANDER, log.add_note, text)


def _reports(stage: Stage, divided: list[Sector]) -> Story:
    for hours in (12, 24):
        yield stage.until(hours)
        for sector in divided:
            stage.do(sector.chief, rescue.issue, SectorReport(sector.id), words.REPORT)
        yield 20 * MINUTE
        stage.do(words.COMMANDER, rescue.issue, SectorReport(sectors.WHOLE_INCIDENT), words.REPORT)


def _relief(stage: Stage, numbers: Iterator[int]) -> Story:
    """Teams that come and go without a worksite of their own."""
    for hours, state in ((2, "left"), (14, "resting")):
        yield stage.until(hours)
        team = _team(stage, f"CYNO {next(numbers)}", "other", None)
        yield 11 * HOUR
        stage.do(words.COMMANDER, teams.change, team.id, {"state": state})
    yield stage.until(27)
    _team(stage, f"USAR {next(numbers)}", "heavy", None, "expected")


def _keep_trapped(stage: Stage, wanted: int) -> None:
    """However the rest went, this many worksites hold someone alive when the user takes over."""
    with stage.store.writing() as state:
        if worksite_list.count(state, worksite_list.Filters(trapped=True)) >= wanted:
            return
        listed = worksite_list.page(state, worksite_list.Filters())
    worksite = next(w for w in listed if w.get("classified") and not w["trapped"])
    if worksite["state"] == "finished":
        stage.do(words.COMMANDER, _reopen, worksite["id"])
    rescue.confirm_live(stage, words.COMMANDER, worksite["id"], stage.random.randint(1, 2))


def _reopen(tx: Transaction, worksite_id: str) -> None:
    parent = tx.peek("worksite", tx.get("worksite", worksite_id).get("parent"))
    if parent and parent["state"] == "finished":
        work.reopen(tx, parent["id"])
    work.reopen(tx, worksite_id)
