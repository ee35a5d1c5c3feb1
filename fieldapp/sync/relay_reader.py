"""Reading a stream's notes through a durable consumer that stands exactly at the bookmark."""

from collections.abc import AsyncIterator
from contextlib import suppress

from nats.aio.msg import Msg
from nats.js import api
from nats.js.errors import NotFoundError

from fieldapp.journal.transaction import new_key
from fieldapp.sync.relay_bookmark import Bookmark
from fieldapp.sync.relay_connection import PATIENCE
from fieldapp.sync.relay_stream import Stream

_AT_ONCE = 8
_UNUSED_SECONDS = 24 * 3600


async def unread(stream: Stream, bookmark: Bookmark) -> AsyncIterator[list[Msg]]:
    """The caller commits each group and moves the bookmark. Only then is it acknowledged."""
    consumer = await _consumer(stream, bookmark)
    left = consumer.num_pending or 0
    if not left:
        return
    count = consumer.delivered.consumer_seq if consumer.delivered else 0
    pull = await stream.js.pull_subscribe_bind(bookmark.consumer, stream.name)
    while left > 0:
        messages = await pull.fetch(min(left, _AT_ONCE), timeout=PATIENCE)
        for message in messages:
            count += 1
            if message.metadata.sequence.consumer != count or message.metadata.num_delivered > 1:
                raise ConnectionError("a delivery was lost, or went to a copy of this folder")
        yield messages
        await messages[-1].ack_sync(PATIENCE)
        left -= len(messages)
    await pull.unsubscribe()


async def _consumer(stream: Stream, bookmark: Bookmark) -> api.ConsumerInfo:
    """One that stands elsewhere was cut short or serves a copy of this file: start another."""
    if bookmark.consumer:
        with suppress(NotFoundError):
            found: api.ConsumerInfo = await stream.js.consumer_info(stream.name, bookmark.consumer)
            at = found.delivered.stream_seq if found.delivered else 0
            if at == bookmark.place and not found.num_ack_pending:
                return found
    bookmark.consumer = new_key()
    config = api.ConsumerConfig(
        name=bookmark.consumer,
        durable_name=bookmark.consumer,
        filter_subject=stream.notes,
        deliver_policy=api.DeliverPolicy.BY_START_SEQUENCE,
        opt_start_seq=bookmark.place + 1,
        ack_policy=api.AckPolicy.ALL,
        ack_wait=600,
        inactive_threshold=_UNUSED_SECONDS,
    )
    return await stream.js.add_consumer(stream.name, config)
