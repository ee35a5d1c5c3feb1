"""A tablet that has only the key finds its incident on a relay."""

from contextlib import suppress

from nats.aio.client import Client

from fieldapp.journal.entry import Entry
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.operations import tablets
from fieldapp.refusal import Refusal
from fieldapp.sync import core
from fieldapp.sync.relay_bookmark import Bookmark
from fieldapp.sync.relay_exchange import JUNK
from fieldapp.sync.relay_reader import unread
from fieldapp.sync.relay_stream import Stream


async def fetch(client: Client, folder: DataFolder, key: bytes) -> Store:
    """The incident appears only once it holds every entry, so never with partial counts."""
    stream, found = Stream(client, key), {}
    if await stream.look():
        async for messages in unread(stream, Bookmark()):
            for message in messages:
                with suppress(*JUNK):  # the first exchange reports it
                    for body in (await stream.open(message.data)).get("entries", ()):
                        found[body] = Entry.read(body)
    ids = [entry.record for entry in found.values() if entry.kind == "incident"]
    if not ids:
        raise Refusal(_("This relay holds no incident with that key."), "key")
    if ids[0] in folder.incident_ids():
        return folder.open(ids[0])
    store = core.join(folder, ids[0], list(found), ())
    tablets.enrol(store)
    return store
