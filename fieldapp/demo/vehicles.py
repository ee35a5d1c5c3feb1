"""Who commands and reports to the control room, and an ambulance that gives its statuses."""

from fieldapp.demo import words
from fieldapp.demo.stage import Stage, Story
from fieldapp.doctrine.times import MINUTE
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import command_chain, documents, issuing, statuses, teams
from fieldapp.operations.subjects import INCIDENT

# Hours into the exercise, and the status given then.
_ROUNDS = ((0.1, 1), (0.3, 2), (6, 5), (6.4, 6), (6.9, 49), (7.3, 2), (29.1, 5), (29.5, 6))


def command(stage: Stage) -> Story:
    yield 18 * MINUTE
    stage.do(words.COMMANDER, command_chain.take, "Chef de groupe Centre")
    yield 3 * MINUTE
    stage.do(words.COMMANDER, _send, "sd-ambiance")
    yield 14 * MINUTE
    stage.do(words.COMMANDER, _send, "sd-renseignement")
    yield stage.until(1.5)
    stage.do(words.COMMANDER, command_chain.take, "Chef de colonne SD")
    while True:
        stage.do(words.COMMANDER, _send, "sd-renseignement")
        yield 58 * MINUTE


def _send(tx: Transaction, form_id: str) -> None:
    issuing.issue(tx, documents.new(tx, form_id, INCIDENT, tx.at))


def ambulance(stage: Stage) -> Story:
    values = {"name": "VSAV 1", "team_class": "vehicle", "strength": 3, "state": "expected"}
    vehicle = stage.do(words.COMMANDER, teams.create, values)
    for hours, code in _ROUNDS:
        yield stage.until(hours)
        stage.do(words.COMMANDER, statuses.give, vehicle, code)
