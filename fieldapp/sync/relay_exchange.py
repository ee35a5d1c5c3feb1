"""One tablet and one stream: read what is new, then publish what the stream lacks."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from nats.aio.client import Client

from fieldapp.journal.entry import digest
from fieldapp.journal.store import Store
from fieldapp.operations import tablets
from fieldapp.refusal import Refusal, StorageFailure
from fieldapp.sync import core, keys
from fieldapp.sync.relay_bookmark import Bookmark
from fieldapp.sync.relay_outcome import Outcome
from fieldapp.sync.relay_reader import unread
from fieldapp.sync.relay_stream import Note, Stream

_PER_NOTE = 500
_PHOTO_SECONDS = 3  # then entries get their turn again
JUNK = (Refusal, ValueError, TypeError, KeyError, AttributeError)


class Exchange:
    def __init__(self, client: Client, store: Store, outcome: Outcome) -> None:
        self.store = store
        self.outcome = outcome
        tablets.enrol(store)
        self.stream = Stream(client, keys.of(store))
        self.bookmark = Bookmark()

    async def run(self, announce: bool = True) -> None:
        """Until neither lacks anything. `announce` says we are here even with nothing to send."""
        await self._find_place()
        await self._read()
        while True:
            heard = tablets.heard(self.store)  # first, so that the entries sent cover it
            if await self._send_entries() or announce:
                await self.stream.post({"heard": heard})
                await self._read()
                announce = False
            if not await self._move_blobs():
                break
            await self._read()
        self.outcome.skipped_in_all = self.bookmark.skipped

    async def _find_place(self) -> None:
        """Start again from the beginning if the stream is not the one that was read."""
        stored = await self.stream.look() or await self.stream.create()
        with self.store.reading() as state:
            kept = Bookmark.of(state)
        same = kept.removed == self.stream.removed and 0 < kept.place <= stored.last_seq
        if same and digest(await self.stream.message(kept.place) or b"") == kept.mark:
            self.bookmark = kept
        else:
            self.bookmark = Bookmark(removed=self.stream.removed)

    async def _read(self) -> None:
        saved = self.bookmark.consumer
        async for messages in unread(self.stream, self.bookmark):
            for message in messages:
                self.bookmark.place = message.metadata.sequence.stream
                self.bookmark.mark = digest(message.data)
                with self._skipping_junk():
                    await self._take(await self.stream.open(message.data))
            self.bookmark.save(self.store)
        if self.bookmark.consumer != saved:
            self.bookmark.save(self.store)

    async def _take(self, note: Note) -> None:
        if "entries" in note:
            self.outcome.take(self.store, note["entries"])
            self.bookmark.holds(note["entries"])
        if "heard" in note:
            tablets.hear(self.store, note["heard"])
        if "blob" in note:
            places = [int(place) for place in note["chunks"]]
            if not self.stream.removed or all([await self.stream.message(p) for p in places]):
                self.bookmark.blobs[str(note["blob"])] = places

    async def _send_entries(self) -> bool:
        with self.store.reading() as state:
            bodies = iter(list(self.bookmark.unsent(state)))
        before = self.outcome.sent
        while group := list(islice(bodies, _PER_NOTE)):
            await self.stream.post({"entries": group})
            self.bookmark.holds(group)
            self.outcome.sent += len(group)
        return self.outcome.sent > before

    async def _move_blobs(self) -> bool:
        with self.store.reading() as state:
            jobs = [(self._send_blob, name) for name in self.bookmark.unsent_blobs(state)]
            wanted = [name for name in core.awaited(state) if name in self.bookmark.blobs]
        jobs += [(self._fetch_blob, name) for name in wanted]
        until = time.monotonic() + _PHOTO_SECONDS
        for job, name in jobs:
            await job(name)
            if time.monotonic() > until:
                break
        if wanted:
            self.bookmark.save(self.store)
        return bool(jobs)

    async def _send_blob(self, name: str) -> None:
        with self.store.reading() as state:
            content = state.blob(name) or b""
        places = await self.stream.put(content)
        await self.stream.post({"blob": name, "chunks": places})
        self.bookmark.blobs[name] = places
        self.outcome.sent_blobs += 1

    async def _fetch_blob(self, name: str) -> None:
        places = self.bookmark.blobs.pop(name)
        with self._skipping_junk():
            content = await self.stream.get(places)
            if digest(content) != name:
                raise ValueError(name)
            self.outcome.blobs += core.take(self.store, blobs=[content]).blobs
            self.bookmark.blobs[name] = places

    @contextmanager
    def _skipping_junk(self) -> Iterator[None]:
        try:
            yield
        except StorageFailure:
            raise
        except JUNK:
            self.bookmark.skipped += 1
            self.outcome.skipped += 1
