"""The teams that find worksites and classify them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fieldapp.demo import town, words
from fieldapp.demo.stage import Stage, Story
from fieldapp.doctrine.marking import ARROWS
from fieldapp.doctrine.times import HOUR, MINUTE
from fieldapp.journal.entry import Values
from fieldapp.operations import classification, victims, work, worksites


class Team(NamedTuple):
    id: str
    name: str
    leader: str


class Collapse(NamedTuple):
    building: town.Building
    sector: str
    name: str | None = None
    use: str | None = None


@dataclass
class Site:
    """A classified worksite, and who really lies under it."""

    id: str
    level: int
    live: int
    dead: int
    location: str | None = None
    parent: str | None = None


@dataclass
class Sector:
    id: str
    chief: str
    collapses: list[Collapse] = field(default_factory=list)
    waiting: list[Site] = field(default_factory=list)


def survey(stage: Stage, sector: Sector, team: Team, collapses: list[Collapse]) -> Story:
    """Most are found in the first hours. The last was reported just now, and is not yet seen."""
    late = collapses[-1:] if len(collapses) > 3 else []
    early = collapses[: len(collapses) - len(late)]
    for index, collapse in enumerate(early):
        yield stage.until(0.8 + 24 * (index / len(early)) ** 1.7) + stage.about(4 * MINUTE)
        worksite = _identify(stage, team.leader, collapse)
        parts: list[tuple[str, str | None]] = [(worksite, None)]
        if collapse.use in ("school", "care", "flats"):
            parts = [(each, worksite) for each in _divide(stage, team, worksite, collapse)]
        for part, parent in parts:
            stage.do(team.leader, work.assign, part, team.id, 2)
            yield stage.about(min(20 * MINUTE, 8 * HOUR / len(early)))
            site = _assess(stage, team, part, collapse)
            site.parent = parent
            stage.do(team.leader, work.complete, part, team.id, "release")
            sector.waiting.append(site)
    for collapse in late:
        yield stage.until(stage.random.uniform(28.3, 29.5))
        _identify(stage, sector.chief, collapse)


def _identify(stage: Stage, author: str, collapse: Collapse) -> str:
    building = collapse.building
    values = {
        "sector": collapse.sector,
        "name": collapse.name,
        "address": building.address,
        "limits": stage.random.choice(words.LIMITS),
        "position": town.position(building.centre),
        "outline": town.polygon(building.corners),
        "arrow": stage.random.choice(ARROWS),
    }
    return stage.do(author, worksites.create, values)


def _divide(stage: Stage, team: Team, worksite: str, collapse: Collapse) -> list[str]:
    building = collapse.building
    return [
        stage.do(
            team.leader,
            worksites.create,
            {
                "name": f"{collapse.name}, {name.lower()}",
                "address": building.address,
                "position": town.position((building.centre + 3 * corner) / 4),
            },
            worksite,
        )
        for name, corner in zip(words.SUB_SITES, building.corners[::2], strict=False)
    ]


def _assess(stage: Stage, team: Team, worksite: str, collapse: Collapse) -> Site:
    pick = stage.random.choice
    site = Site(worksite, pick((3, 3, 4)), live=pick((0, 0, 1, 1, 2, 3)), dead=pick((0, 0, 0, 1)))
    heard = site.live if stage.chance(0.6) else 0
    facts = _building(stage, collapse) | {
        "unit": team.name,
        "prepared_by": team.leader,
        "missing": max(1, site.live + site.dead) if heard or stage.chance(0.9) else None,
        "confirmed_live": heard,
        "level_needed": str(site.level),
        "voids": pick(("big", "small")),
    }
    known = {key: value for key, value in facts.items() if value is not None}
    stage.do(team.leader, classification.classify, worksite, known)
    if heard:
        site.location = locate(stage, team.leader, worksite, live=heard)
    return site


def locate(stage: Stage, author: str, worksite: str, **people: int) -> str:
    where = {"place": stage.random.choice(words.PLACES), "arrow": stage.random.choice(ARROWS)}
    return stage.do(author, victims.add_location, worksite, where | people)


def _building(stage: Stage, collapse: Collapse) -> Values:
    pick = stage.random.choice
    hazards = {"gas": 0.15, "electricity": 0.15, "water": 0.08, "collapse": 0.25, "asbestos": 0.05}
    needs = ("search", pick(("shoring", "breaching", "lifting")))
    return {
        "building_use": collapse.use or pick(("house", "house", "house", "flats", "shop")),
        "construction": pick((["stone"], ["stone", "wood"], ["concrete"], ["brick"], ["block"])),
        "floor_area": collapse.building.area,
        "floors": pick((1, 2, 2, 3, 4)),
        "basements": pick((0, 1)),
        "damage": pick((50, 75, 75, 100)),
        "collapse": [pick(("v", "lean_to", "pancake", "heap"))],
        "hazards": [name for name, odds in hazards.items() if stage.chance(odds)] or None,
        "operations": {name: {"needed": True} for name in needs},
        "security": pick(words.SECURITY) if stage.chance(0.1) else None,
    }
