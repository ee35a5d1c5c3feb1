"""The exercise's operational periods, each set ahead of time, and its handovers."""

from fieldapp.demo import words
from fieldapp.demo.stage import Stage, Story
from fieldapp.doctrine.times import HOUR, MINUTE
from fieldapp.operations import handover, incidents, periods

_ALERT = 40 * MINUTE  # from the earthquake to the opening of the incident
_NIGHT_CHIEF = "Cdt Aubrelle"
_NOTES = {
    12: "Priorité aux chantiers avec contact vivant. Faire tourner les équipes toutes les 6 h.",
    24: "Répliques toujours possibles : garder un guetteur par chantier.",
}


def keep_periods(stage: Stage) -> Story:
    start = stage.start - stage.start % MINUTE
    stage.do(words.COMMANDER, incidents.change, {"event_at": start - _ALERT})
    stage.do(words.COMMANDER, periods.create, {"start": start, "end": start + 12 * HOUR})
    outgoing, incoming = words.COMMANDER, _NIGHT_CHIEF
    for hours, notes in _NOTES.items():
        yield stage.until(hours - 1)
        stage.do(
            words.COMMANDER, lambda tx: periods.create(tx, periods.proposed(tx, tx.at)._asdict())
        )
        yield stage.until(hours)
        typed = {"outgoing": outgoing, "incoming": incoming, "notes": notes}
        stage.do(outgoing, handover.give, typed)
        outgoing, incoming = incoming, outgoing
