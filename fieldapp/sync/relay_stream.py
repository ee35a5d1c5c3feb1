"""An incident's JetStream stream: sealed notes that everyone reads, and chunks read on demand."""

import hmac
import json
from typing import Any

from nats.aio.client import Client
from nats.js import api
from nats.js.errors import APIError, NotFoundError

from fieldapp.journal.entry import canonical
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.sync import keys
from fieldapp.sync.relay_connection import PATIENCE

Note = dict[str, Any]
_CHUNK = 2**16
_NOT_A_CLUSTER = 10074


class Stream:
    def __init__(self, client: Client, key: bytes) -> None:
        self.js = client.jetstream(timeout=PATIENCE)
        self._key = key
        tag = self._tag(b"stream")
        self.name = f"fieldapp-{tag}"
        self.notes, self._chunks = f"fieldapp.{tag}.notes", f"fieldapp.{tag}.chunks"
        # Half the limit leaves room for the seal, the headers, and base64 on the way back.
        self.room = min(_CHUNK, client.max_payload // 2)
        self.removed = 0

    async def look(self) -> api.StreamState | None:
        try:
            state = (await self.js.stream_info(self.name)).state
        except NotFoundError:
            return None
        self.removed = state.last_seq - state.messages
        return state

    async def create(self) -> api.StreamState:
        config = api.StreamConfig(
            name=self.name,
            subjects=[self.notes, self._chunks],
            storage=api.StorageType.FILE,
            discard=api.DiscardPolicy.NEW,
            duplicate_window=600,
            num_replicas=3,
        )
        self.removed = 0
        try:
            return (await self.js.add_stream(config)).state
        except APIError as error:
            if error.err_code != _NOT_A_CLUSTER:
                raise
        return (await self.js.add_stream(config, num_replicas=1)).state

    async def post(self, note: Note) -> None:
        content = canonical(note).encode()
        sealed = keys.seal(self._key, "relay note", content)
        if len(sealed) > self.room:
            await self.post({"long": await self.put(content)})
        else:
            await self._publish(self.notes, content, sealed)

    async def open(self, sealed: bytes) -> Note:
        note: Note = json.loads(keys.unseal(self._key, "relay note", sealed))
        if note.get("long"):
            note = json.loads(await self.get(note["long"]))
        return note

    async def put(self, content: bytes) -> list[int]:
        """Store anything, in chunks, and return their places in the stream."""
        chunks = (content[at : at + self.room] for at in range(0, len(content), self.room))
        return [
            await self._publish(self._chunks, chunk, keys.seal(self._key, "relay chunk", chunk))
            for chunk in chunks
        ]

    async def get(self, places: list[int]) -> bytes:
        chunks = []
        for place in places:
            if (sealed := await self.message(place)) is None:
                raise Refusal(_("A part of it is no longer on the relay."))
            chunks.append(keys.unseal(self._key, "relay chunk", sealed))
        return b"".join(chunks)

    async def message(self, place: int) -> bytes | None:
        try:
            return (await self.js.get_msg(self.name, place)).data or b""
        except NotFoundError:
            return None

    async def _publish(self, subject: str, content: bytes, sealed: bytes) -> int:
        # The server remembers the ids of removed messages, which must be accepted again.
        name = self._tag(f"{subject} {self.removed} ".encode() + content)
        stored = await self.js.publish(subject, sealed, headers={"Nats-Msg-Id": name})
        return stored.seq

    def _tag(self, content: bytes) -> str:
        """Alike on every tablet of the incident, and telling the relay nothing."""
        return hmac.digest(keys.derive(self._key, "relay tag"), content, "sha256").hex()[:32]
