"""fieldapp backup and restore."""

from pathlib import Path

import click

from fieldapp import backups
from fieldapp.cli.output import show, tell
from fieldapp.cli.program import open_folder, open_incident
from fieldapp.language import _


@click.command()
@click.argument("file")
def backup(file: str) -> None:
    """Copy the whole incident to one verified file."""
    backups.write(open_incident(), Path(file))
    tell(_("Written: %(path)s", path=file))


@click.command()
@click.argument("file")
def restore(file: str) -> None:
    """Verify a backup, then add what this tablet lacks. Newer work is kept."""
    restored = backups.restore(open_folder(), Path(file))
    for line in restored.lines():
        tell(line)
    show(restored.incident_id)


COMMANDS = (backup, restore)
