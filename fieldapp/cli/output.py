"""Delivering a command's result."""

import errno
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from fieldapp.cli.program import data_path
from fieldapp.language import _
from fieldapp.refusal import Refusal

Content = bytes | Iterator[bytes]
output_option = click.option(
    "--output", "-o", metavar="FILE", help="Write to this file rather than to standard output."
)


def tell(message: str) -> None:
    click.echo(message, err=True)


def show(line: str) -> None:
    deliver(f"{line}\n".encode(errors="backslashreplace"))


def as_json(value: object) -> bytes:
    return (json.dumps(value, ensure_ascii=False, indent=2) + "\n").encode()


def check_output(output: str | None) -> None:
    """Long work calls this first, so as not to end in a refusal."""
    if not output or output == "-":
        return
    place = Path(os.path.realpath(output)).parent
    if place == Path(os.path.realpath(data_path() / "incidents")):
        raise Refusal(_("%(path)s is among the incident files. Write elsewhere.", path=output))
    if not os.path.lexists(output) and not os.path.lexists(place):
        raise _unwritable(output, os.strerror(errno.ENOENT))


def deliver(content: Content, output: str | None = None) -> None:
    chunks = [content] if isinstance(content, bytes) else content
    if not output or output == "-":
        for chunk in chunks:
            _to_standard_output(chunk)
        return
    check_output(output)
    try:
        with Path(output).open("wb") as file:
            file.writelines(chunks)
    except OSError as error:
        raise _unwritable(output, error.strerror) from error
    tell(_("Written: %(path)s", path=output))


def deliver_pdf(content: bytes, output: str | None, name: str) -> None:
    deliver_binary(content, output, name, "pdf")


def deliver_binary(content: Content, output: str | None, name: str, extension: str) -> None:
    """A terminal cannot show it, so there it goes to a new file named after its subject."""
    if not output and sys.stdout and sys.stdout.isatty():
        output, copy = f"{name}.{extension}", 1
        while os.path.lexists(output):
            copy += 1
            output = f"{name}-{copy}.{extension}"
    deliver(content, output)


def _to_standard_output(content: bytes) -> None:
    if sys.stdout is None:
        raise _unwritable(_("Standard output"), "closed")
    try:
        rest = memoryview(content)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python flushes again as it exits, which would print a second error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise _unwritable(_("Standard output"), error.strerror) from error


def _unwritable(path: str, cause: str | None) -> Refusal:
    return Refusal(_("%(path)s cannot be written: %(cause)s.", path=path, cause=cause))
