"""One table, for a French Excel."""

from fieldapp.exchange import listings
from fieldapp.exchange.tables import as_csv
from fieldapp.exchange.writers import Request
from fieldapp.journal.state import State

FORMAT = EXTENSION = "csv"
MIMETYPE = "text/csv"
WHATS = tuple(listings.TITLES)


def write(state: State, what: str, request: Request) -> bytes:
    table = listings.table(state, what, request.names)
    return as_csv(table.heading, table.shown())
