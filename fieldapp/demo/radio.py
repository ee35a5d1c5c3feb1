"""The last radio messages: from a few of the teams at work, two sectors and the COS."""

from fieldapp.demo import words
from fieldapp.demo.stage import Stage
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import documents, issuing, messages, worksite_list
from fieldapp.operations.subjects import INCIDENT, Subject

_WORKSITES = 4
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


def _send(tx: Transaction, subject: Subject, urgent: bool) -> None:
    document = documents.new(tx, messages.usual_form(tx, subject) or messages.FIRST, subject, tx.at)
    if urgent:
        document = documents.saved(tx, issuing.save(tx, document, _EMERGENCY), tx.at)
    issuing.issue(tx, document)
