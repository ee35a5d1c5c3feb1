"""Real NATS servers, on loopback and on free ports."""

import asyncio
import json
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager

import nats
import pytest

PROGRAM = shutil.which("nats-server") or shutil.which("/usr/sbin/nats-server")


def free_ports(count):
    with ExitStack() as stack:
        probes = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [probe.getsockname()[1] for probe in probes]


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return found


class Nats:
    """`settings` are those of the server's configuration file."""

    def __init__(self, path, port=None, **settings):
        if not PROGRAM:
            pytest.skip("nats-server is not installed: see Starting a relay in docs/syncing.md")
        self.path = path
        self.port = port or free_ports(1)[0]
        self.url = f"nats://127.0.0.1:{self.port}"
        path.mkdir(parents=True)
        own = {"listen": f"127.0.0.1:{self.port}", "jetstream": {"store_dir": str(path / "store")}}
        (path / "conf").write_text(json.dumps(own | settings, indent=1))

    def __enter__(self):
        log = self.path / "log"
        log.write_text("")
        self.process = subprocess.Popen([PROGRAM, "-c", self.path / "conf", "-l", log])
        eventually(lambda: "Server is ready" in log.read_text() or self.process.poll() is not None)
        assert self.process.poll() is None, log.read_text()
        return self

    def __exit__(self, *failure):
        self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def wipe(self):
        self.kill()
        shutil.rmtree(self.path / "store")
        self.__enter__()

    def ask(self, question):
        """Await `question(jetstream)` as a client of our own."""

        async def asking():
            async with await nats.connect(self.url, allow_reconnect=False) as client:
                return await question(client.jetstream())

        return asyncio.run(asking())

    @property
    def stream(self):
        (only,) = self.ask(lambda js: js.streams_info())
        return only


@contextmanager
def cluster(path):
    """Three servers, by name."""
    ports = free_ports(6)
    routes = [f"nats://127.0.0.1:{port}" for port in ports[3:]]
    with ExitStack() as stack:
        nodes = {}
        for name, port, route in zip("abc", ports, ports[3:], strict=False):
            peers = {"name": "relay", "listen": f"127.0.0.1:{route}", "routes": routes}
            node = Nats(path / name, port, server_name=name, cluster=peers)
            nodes[name] = stack.enter_context(node)
        yield nodes
