"""Belgian reports, written without the pages."""

from fieldapp.operations import documents, issuing
from fieldapp.operations.subjects import Subject
from support.tablet import paris

LEAST = {
    "zone": "Val d’Orne",
    "alert_at": paris("08:00"),
    "found": [{"code": "3.4.2"}],
    "competent": True,
}


def write(tablet, form="be-report", **values):
    def save(tx):
        return issuing.save(tx, documents.new(tx, form, Subject(), tx.at), values)

    return tablet.do(save)


def act(tablet, action, draft, *arguments):
    return tablet.do(lambda tx: action(tx, documents.saved(tx, draft, tx.at), *arguments))


def issued(tablet, **values):
    return act(tablet, issuing.issue, write(tablet, **LEAST | values))


def reading(tablet, draft):
    """Its values and its warnings."""
    with tablet.store.reading() as state:
        document = documents.saved(state, draft, tablet.clock.now)
        return document.values, document.warnings
