import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from fieldapp.language import speaking
from support.server import Server
from support.tablet import Tablet

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Otherwise each of a hundred servers and commands would compile the app again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# At Python's own pace, looking for garbage takes a fifth of the run.
gc.set_threshold(50_000, 10, 10)


def pytest_collection_finish():
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def english():
    with speaking("en"):
        yield


@pytest.fixture
def tablet(tmp_path):
    tablet = Tablet(tmp_path / "data")
    yield tablet
    tablet.folder.close()


@pytest.fixture(scope="session")
def shared():
    """The folder of public samples and official texts, which is kept beside the checkout."""
    folder = Path(os.environ.get("FIELDAPP_SHARED", Path(__file__).parents[2] / "shared"))
    if not (folder / "samples").is_dir():
        pytest.skip("the public samples are not beside the checkout, in ../shared")
    return folder


@pytest.fixture
def serve(tmp_path):
    """Start servers, by default on the `tablet`'s data folder. None may log a traceback."""
    servers = []

    def start(data=tmp_path / "data", *options, **settings):
        servers.append(Server(data, *options, **settings))
        return servers[-1]

    yield start
    for server in servers:
        server.kill()
    for server in servers:
        assert "Traceback" not in "".join(server.said), "".join(server.said)
