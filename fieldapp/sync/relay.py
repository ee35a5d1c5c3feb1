"""Exchanging through a NATS JetStream relay. nats-py is optional, and imported only when used."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from importlib.util import find_spec
from typing import TYPE_CHECKING, TypeVar

from fieldapp.journal.folder import DataFolder
from fieldapp.journal.store import Store
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal
from fieldapp.sync.relay_outcome import Outcome
from fieldapp.sync.relay_setting import Setting, parse

if TYPE_CHECKING:
    from nats.aio.client import Client

Result = TypeVar("Result")
ELECTION_SECONDS = 30
MISSING = N_("The relay needs the nats-py package. Install it with: pip install nats-py")


def installed() -> bool:
    return find_spec("nats") is not None


def once(store: Store, url: str, **credentials: str) -> Outcome:
    """Exchange until neither side lacks anything. `credentials` are the fields of a Setting."""
    where, outcome = setting(url, **credentials), Outcome()
    from fieldapp.sync.relay_exchange import Exchange

    _persist(where, lambda client: Exchange(client, store, outcome).run())
    return outcome


def join(folder: DataFolder, key: bytes, where: Setting) -> Store:
    """Fetch the entries of the incident that has this key. The next exchange brings its photos."""
    from fieldapp.sync.relay_joining import fetch

    return _persist(where, lambda client: fetch(client, folder, key))


def setting(url: str, **credentials: str) -> Setting:
    if not installed():
        raise Refusal(_(MISSING))
    return parse(url, **credentials)


def _persist(where: Setting, work: Callable[["Client"], Awaitable[Result]]) -> Result:
    """Try again for as long as a cluster may take to elect a leader."""
    from fieldapp.sync.relay_connection import Trouble, connected

    async def attempt() -> Result:
        async with connected(where) as client:
            return await work(client)

    first_failure = None
    while True:
        try:
            return asyncio.run(attempt())
        except Trouble as trouble:
            first_failure = first_failure or time.monotonic()
            if not trouble.passing or time.monotonic() - first_failure > ELECTION_SECONDS:
                raise
            time.sleep(0.5)
