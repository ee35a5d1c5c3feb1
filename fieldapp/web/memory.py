"""Giving memory back. glibc keeps what a photo or a print has freed, once for each thread."""

import ctypes
import platform
import time

from flask import Flask, g

_ARENA_MAX = -8  # from malloc.h
_LONG_SECONDS = 0.1  # of processor time: a request that takes less has not allocated much


def install(app: Flask) -> None:
    """For the server's process, before it starts threads. Other allocators need no help."""
    if platform.libc_ver()[0] != "glibc":
        return
    libc = ctypes.CDLL(None)
    libc.mallopt(_ARENA_MAX, 1)

    @app.before_request
    def note_start() -> None:
        g.processor_time = time.process_time()

    @app.teardown_request
    def trim(_error: BaseException | None) -> None:
        now = time.process_time()
        if now - g.get("processor_time", now) > _LONG_SECONDS:
            libc.malloc_trim(0)
