import pytest

from support.command import Command


@pytest.fixture
def fieldapp(tmp_path):
    """It shares its data folder with `tablet`, if the test uses one."""
    return Command(tmp_path / "data")
