"""Reaching one of a relay's servers, and saying in plain words why that failed."""

import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from nats.aio.client import Client
from nats.errors import Error, SecureConnWantedError
from nats.js.errors import APIError

from fieldapp.language import N_, _
from fieldapp.refusal import Refusal
from fieldapp.sync.relay_setting import Setting

PATIENCE = 5
_AWAY = N_("The relay is out of reach.")
_NO_ANSWER = N_("The relay does not answer: JetStream is off, or too few of its servers are up.")
_DENIED = N_("The relay refused these credentials.")
_UNTRUSTED = N_("The relay’s certificate is not trusted, or is for another name.")
_NO_TLS = N_("This relay does not offer TLS.")
_FULL = N_("The relay has no room left.")
_NO_ROOM_CODES = {10002, 10023, 10027, 10028, 10047}


class Trouble(Refusal):
    """`cause` is still to be translated. A `passing` one may be an election, soon over."""

    def __init__(self, cause: str, passing: bool = False) -> None:
        super().__init__(_(cause))
        self.cause = cause
        self.passing = passing


@asynccontextmanager
async def connected(setting: Setting) -> AsyncIterator[Client]:
    client, errors = await _first_to_answer(setting)
    try:
        yield client
    except (Error, OSError) as error:
        if any("permissions violation" in str(each).lower() for each in errors):
            raise Trouble(_DENIED) from None
        if isinstance(error, APIError) and (
            error.err_code in _NO_ROOM_CODES or "maximum" in (error.description or "")
        ):
            raise Trouble(_FULL) from None
        raise Trouble(_NO_ANSWER if client.is_connected else _AWAY, passing=True) from None
    finally:
        await _close(client)


async def _first_to_answer(setting: Setting) -> tuple[Client, list[Exception]]:
    """Only the addresses given are tried, never those that a server advertises."""
    errors: list[Exception] = []

    async def note(error: Exception) -> None:
        errors.append(error)
        del errors[:-50]

    for server in setting.servers:
        client = Client()
        try:
            await client.connect(
                server,
                error_cb=note,
                allow_reconnect=False,
                max_reconnect_attempts=1,
                reconnect_time_wait=0,
                connect_timeout=PATIENCE,
                **setting.options(),
            )
        except (Error, OSError, ValueError) as error:
            errors.append(error)
            await _close(client)
        else:
            return client, errors
    raise Trouble(next(filter(None, map(_cause, errors)), _AWAY))


def _cause(error: Exception) -> str | None:
    if isinstance(error, ssl.SSLCertVerificationError):
        return _UNTRUSTED
    if isinstance(error, SecureConnWantedError):
        return _NO_TLS
    return _DENIED if "auth" in str(error).lower() else None


async def _close(client: Client) -> None:
    with suppress(Error, OSError):
        await client.close()
