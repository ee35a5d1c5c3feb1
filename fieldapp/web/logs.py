"""Failures are logged by where they happened. Their messages may quote a victim's name."""

import logging
import sys
import threading
import traceback
from types import TracebackType

from flask import Flask, request

_log = logging.getLogger("fieldapp")


def install(app: Flask) -> None:
    """For the whole process, so only a server calls it."""
    handler = logging.StreamHandler()
    handler.setFormatter(_Discreet())
    logging.basicConfig(handlers=[handler], force=True)
    _log.handlers.clear()
    app.log_exception = _request_failed  # type: ignore[method-assign,assignment]
    threading.excepthook = lambda failed: _log.error("A thread failed", exc_info=failed.exc_value)
    sys.excepthook = lambda kind, error, trace: _log.error("fieldapp failed", exc_info=error)


def _request_failed(
    failure: tuple[type[BaseException], BaseException, TracebackType],
) -> None:
    _log.error("%s %s failed", request.method, request.url_rule, exc_info=failure)


class _Discreet(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        ours = record.name.partition(".")[0] == "fieldapp"
        said = record.getMessage() if ours else f"{record.levelname} in {record.name}"
        return "\n".join([said, *_chain(record.exc_info[1] if record.exc_info else None)])


def _chain(error: BaseException | None) -> list[str]:
    """The frames and type of an error and of its causes, the first cause first."""
    errors: list[BaseException] = []
    while error is not None and error not in errors:
        errors.append(error)
        error = error.__cause__ or error.__context__
    return [
        "Traceback (most recent call last):\n"
        + "".join(traceback.format_tb(each.__traceback__))
        + type(each).__qualname__
        for each in reversed(errors)
    ]
