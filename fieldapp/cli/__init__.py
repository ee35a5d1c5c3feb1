"""The command line. Results go to standard output, messages to standard error."""

import importlib
import pkgutil

import click

from fieldapp.cli.program import Program, shared_options


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fieldapp", prog_name="fieldapp")
@shared_options
def main() -> None:
    """An offline field app for urban search and rescue."""


# Each module of the package brings its own commands, as COMMANDS.
for _module in pkgutil.iter_modules(__path__):
    for _command in getattr(importlib.import_module(f"{__name__}.{_module.name}"), "COMMANDS", ()):
        main.add_command(shared_options(_command))
