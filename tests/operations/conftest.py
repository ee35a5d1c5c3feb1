import pytest

from support import scene


@pytest.fixture
def tablet(tablet):
    tablet.clock.set("20:00")
    return tablet


@pytest.fixture
def tablet_2020(tmp_path):
    tablet = scene.evening(tmp_path / "2020", edition="2020")
    yield tablet
    tablet.folder.close()


@pytest.fixture
def a(tablet):
    return scene.sector(tablet, "A")


@pytest.fixture
def a1(tablet, a):
    return scene.worksite(tablet, a)


@pytest.fixture
def crew(tablet):
    return scene.team(tablet)
