"""The last radio messages: from a few of the teams at work, two sectors and the COS."""

from fieldapp.demo import words
from fieldapp.demo.stage import LENGTH, Stage, Story
from fieldapp.doctrine.times import HOUR, MINUTE
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import deadlines, documents, issuing, messages, worksite_list
from fieldapp.operations.subjects import INCIDENT, Subject

_WORKSITES = 4
_OVERDUE = 2 * MINUTE
_EMERGENCY = {"urgent": True, "asks": {"cyno": {"count": 1}, "grue": {"count": 1}}}


def report(stage: Stage, urgent: bool = False) -> None:
    """One round of messages. If `urgent`, so is the one from the first worksite."""
    with stage.store.writing() as state:
        at_work = worksite_list.page(state, worksite_list.Filters(state="active"), size=_WORKSITES)
        sectors = state.find("sector", parent=None)
    for index, worksite in enumerate(at_work):
        author = next(iter(worksite["teams"]), words.COMMANDER)
        stage.do(author, _send, Subject("worksite", worksite["id"]), urgent and not index)
    for sector in sectors[:2]:
        stage.do(sector["chief"], _send, Subject("sector", sector["id"]), False)
    stage.do(words.COMMANDER, _send, INCIDENT, False)


def last_hour(stage: Stage) -> Story:
    """A round an hour before the end: whoever is not heard again is then just overdue."""
    yield stage.until((LENGTH - HOUR - _OVERDUE) / HOUR)
    catch_up(stage)


def catch_up(stage: Stage) -> None:
    """Send what would otherwise be long overdue when the user takes over."""
    with stage.store.writing() as state:
        owed = deadlines.outlook(state).owed
    for deadline in owed:
        if deadline.label and deadline.due < stage.start + LENGTH - _OVERDUE:
            stage.do(words.COMMANDER, _send, deadline.subject, False)


def _send(tx: Transaction, subject: Subject, urgent: bool) -> None:
    document = documents.new(tx, messages.usual_form(tx, subject) or messages.FIRST, subject, tx.at)
    if urgent:
        document = documents.saved(tx, issuing.save(tx, document, _EMERGENCY), tx.at)
    issuing.issue(tx, document)
