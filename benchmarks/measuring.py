"""An HTTP client, timing in turns, and the rows of the table."""

import http.client
import statistics
import time
from collections.abc import Callable, Mapping
from typing import NamedTuple
from urllib.parse import urlencode

from fieldapp.journal.transaction import new_key

_IDLE_SECONDS = 3  # after which a server may have closed the connection


class Row(NamedTuple):
    work: str
    measured: str
    baseline: str = ""
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "met", False: "**missed**", None: ""}[self.met]
        return f"| {' | '.join((*self[:4], verdict))} |"


class Failed(Exception):
    """What was to be measured did not happen, so there is no figure."""


class Client:
    """One kept-alive connection to a port on loopback, with no cache."""

    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self._used = 0.0
        self._tags: dict[str, str] = {}

    def get(self, path: str) -> bytes:
        return self.ask("GET", path, None, 200)

    def get_if_changed(self, path: str) -> bytes:
        """As the service worker asks: the answer is empty if it is the same as the last."""
        return self.ask("GET", path, None, 200, self._tags.get(path))

    def save(self, path: str, **form: str) -> str:
        """Post a form, and return the key under which it was acknowledged."""
        key = new_key()
        self.ask("POST", path, urlencode({"_key": key, **form}), 303)
        return key

    def ask(
        self, method: str, path: str, body: str | None, expected: int, tag: str | None = None
    ) -> bytes:
        headers = {"Accept-Language": "fr", "Accept-Encoding": "gzip"}
        if tag:
            headers["If-None-Match"] = tag
        if body is not None:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        if time.monotonic() - self._used > _IDLE_SECONDS:
            self._connection.close()
        try:
            self._connection.request(method, path, body, headers)
            response = self._connection.getresponse()
            content = response.read()
        except (OSError, http.client.HTTPException) as error:
            self._connection.close()
            raise Failed(f"{method} {path}: {error!r}") from error
        self._used = time.monotonic()
        self._tags[path] = response.getheader("ETag", "")
        if response.status not in (expected, tag and 304):
            raise Failed(f"{method} {path}: status {response.status}")
        return content


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(trials: Mapping[str, Callable[[], float]], rounds: int, warm: int) -> dict[str, float]:
    """The median seconds of each trial. Taking turns shares the machine's noise among them."""
    played = [{name: trial() for name, trial in trials.items()} for _ in range(warm + rounds)]
    return {name: statistics.median(each[name] for each in played[warm:]) for name in trials}


def medians(works: Mapping[str, Callable[[], object]], rounds: int, warm: int) -> dict[str, float]:
    trials = {name: lambda work=work: timed(work) for name, work in works.items()}
    return in_turns(trials, rounds, warm)


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{2 if seconds < 0.002 else 1 if seconds < 0.1 else 0}f} ms"


def at_most(limit: float, work: str, ours: float, name: str, theirs: float) -> Row:
    ratio = ours / theirs
    baseline = f"{name}: {ms(theirs)}"
    return Row(work, f"{ms(ours)} (× {ratio:.2f})", baseline, f"× {limit} at most", ratio <= limit)
