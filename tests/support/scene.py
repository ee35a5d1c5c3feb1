"""Short ways to set a scene on a tablet and to read its figures."""

from contextlib import contextmanager

from fieldapp.journal import schema
from fieldapp.journal.transaction import Submission
from fieldapp.operations import figures, sectors, teams, victims, worksite_list, worksites
from support.tablet import Clock, Tablet, paris


def evening(path, **settings):
    """An incident started at 08:00, and a clock at 20:00, so that times can be set back."""
    tablet = Tablet(path, **settings)
    tablet.clock.set("20:00")
    return tablet


def sector(tablet, letter=None, parent=None):
    return tablet.do(sectors.create, {"letter": letter}, parent, at="08:00")


def worksite(tablet, sector=None, parent=None, at="08:00", **values):
    return tablet.do(worksites.create, {"sector": sector, **values}, parent, at=at)


def team(tablet, name="SGP-1", team_class="heavy", at="08:00", **values):
    return tablet.do(teams.create, {"name": name, "team_class": team_class, **values}, at=at)


def location(tablet, worksite, at=None, **values):
    return tablet.do(victims.add_location, worksite, values, at=at)


def read(tablet, worksite, *keys):
    record = tablet.get("worksite", worksite)
    return tuple(record[key] for key in keys) if keys[1:] else record[keys[0]]


def period(start="08:00", end="20:01"):
    return figures.Period(paris(start), paris(end))


def counted(tablet, prefix, scope="all", start="08:00", end="20:01"):
    """The figures under a prefix that are not zero."""
    found = tablet.ask(figures.figures, scope, period(start, end))
    return {k.removeprefix(prefix): v for k, v in found.items() if k.startswith(prefix)}


def listed(tablet, **filters):
    return [w["code"] for w in tablet.ask(worksite_list.page, worksite_list.Filters(**filters))]


def bodies(tablet):
    rows = tablet.ask(lambda state: state.rows("SELECT body FROM journal ORDER BY rowid"))
    return [body for (body,) in rows]


def tables(store):
    with store.reading() as state:
        return {t: sorted(map(repr, state.rows(f"SELECT * FROM {t}"))) for t in schema.STATE_TABLES}


@contextmanager
def second_tablet(first, path):
    """Another tablet that holds the same incident, with its own clock."""
    other = Tablet(path, Clock("20:00"))
    other.store = other.folder.create(Submission().key, lambda store: store.receive(bodies(first)))
    try:
        yield other
    finally:
        other.folder.close()


def exchange(one, other):
    one.store.receive(bodies(other))
    other.store.receive(bodies(one))
