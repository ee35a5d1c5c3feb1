"""What all commands share: their options, their language, their data and their way of failing."""

import io
import locale
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click
import platformdirs

from fieldapp.journal.folder import DataFolder
from fieldapp.journal.store import Store
from fieldapp.language import LANGUAGES, set_language, speaking
from fieldapp.operations import incidents
from fieldapp.refusal import Refusal

_Command = TypeVar("_Command", bound=Callable[..., Any])


class Program(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        with speaking(_system_language()):
            try:
                # Click would expand `*` and `%NAME%` in a name or a filter, on Windows only.
                return super().main(*arguments, **options, windows_expand_args=False)
            except Refusal as refusal:
                click.echo(refusal.message, err=True)
                sys.exit(1)
            except OSError as error:
                click.echo(error, err=True)
                sys.exit(1)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


def shared_options(command: _Command) -> _Command:
    """Accepted before and after the command's name; the later one wins."""
    for name, kind, metavar, text in (
        ("--lang", click.Choice(LANGUAGES), None, "Language of messages and prints."),
        ("--incident", str, "NAME", "Name or id of the incident. Default: the current one."),
        ("--data", str, "DIR", "Data folder. Default: FIELDAPP_DATA, or the user's data folder."),
    ):
        click.option(
            name, type=kind, metavar=metavar, help=text, expose_value=False, callback=_remember
        )(command)
    return command


def setting(name: str) -> str | None:
    return click.get_current_context().meta.get(f"fieldapp.{name}")


def data_path() -> Path:
    chosen = setting("data") or os.environ.get("FIELDAPP_DATA")
    if not chosen:
        return platformdirs.user_data_path("fieldapp", appauthor=False)
    return Path(os.path.expanduser(chosen))  # noqa: PTH111 (pathlib's raises on an unknown user)


def open_folder() -> DataFolder:
    folder = DataFolder(data_path())
    click.get_current_context().call_on_close(folder.close)
    return folder


def open_incident() -> Store:
    return incidents.choose(open_folder(), setting("incident"))


def _remember(context: click.Context, parameter: click.Parameter, value: str | None) -> None:
    if value is not None:
        context.meta[f"fieldapp.{parameter.name}"] = value
        if parameter.name == "lang":
            set_language(value)


def _system_language() -> str:
    names = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None)
    if name is None and sys.platform == "win32":
        name = locale.getlocale()[0]  # such as "French_France"
    return "fr" if (name or "").lower().startswith("fr") else "en"
