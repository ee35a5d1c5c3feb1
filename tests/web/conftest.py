import pytest

from fieldapp.web.app import create_app
from support.visitor import Visitor


@pytest.fixture
def visitor(tablet):
    """Someone on the list of worksites, at 12:00, in an empty incident started at 08:00."""
    tablet.clock.set("12:00")
    return Visitor(create_app(tablet.folder)).open("/")


@pytest.fixture
def on_site(visitor):
    """The visitor, on the page of A-1, made at 09:00 like its sector and the team SGP-1."""
    at = "2026-12-21T09:00"
    visitor.go("sectors/new").submit(at=at)
    visitor.go("teams/new").submit(name="SGP-1", team_class="Heavy", at=at)
    return visitor.go("worksites/new").submit("Create", address="2 rue de l’Église", at=at)
