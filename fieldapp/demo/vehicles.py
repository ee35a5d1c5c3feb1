"""Who commands, and an ambulance that gives its statuses."""

from fieldapp.demo import words
from fieldapp.demo.stage import Stage, Story
from fieldapp.doctrine.times import MINUTE
from fieldapp.operations import command_chain, statuses, teams

# Hours into the exercise, and the status given then.
_ROUNDS = ((0.1, 1), (0.3, 2), (6, 5), (6.4, 6), (6.9, 49), (7.3, 2), (29.1, 5), (29.5, 6))


def command(stage: Stage) -> Story:
    yield 18 * MINUTE
    stage.do(words.COMMANDER, command_chain.take, "Chef de groupe Centre")
    yield stage.until(1.5)
    stage.do(words.COMMANDER, command_chain.take, "Chef de colonne SD")


def ambulance(stage: Stage) -> Story:
    values = {"name": "VSAV 1", "team_class": "vehicle", "strength": 3, "state": "expected"}
    vehicle = stage.do(words.COMMANDER, teams.create, values)
    for hours, code in _ROUNDS:
        yield stage.until(hours)
        stage.do(words.COMMANDER, statuses.give, vehicle, code)
