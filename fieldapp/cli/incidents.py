"""fieldapp new, demo and check."""

import sys

import click

from fieldapp import demo as exercise
from fieldapp.cli.output import show, tell
from fieldapp.cli.program import open_folder, open_incident
from fieldapp.doctrine.triage import EDITIONS
from fieldapp.journal.check import faults
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission
from fieldapp.language import _
from fieldapp.operations import incidents


@click.command(context_settings={"show_default": True})
@click.argument("name")
@click.option("--timezone", default=incidents.DEFAULTS["timezone"], metavar="ZONE")
@click.option(
    "--edition",
    type=click.Choice(list(EDITIONS)),
    default=incidents.DEFAULTS["edition"],
    help="Edition of the triage categories.",
)
@click.option("--exercise", is_flag=True, help="Mark every page and print as an exercise.")
def new(**values: object) -> None:
    """Start an incident and make it current."""
    _announce(incidents.start(open_folder(), Submission(), values))


@click.command(context_settings={"show_default": True})
@click.option(
    "--worksites", default=40, metavar="N", help=f"From 1 to {exercise.WORKSITE_LIMIT:,}."
)
@click.option("--seed", default=1, metavar="N", help="The same seed tells the same story.")
def demo(worksites: int, seed: int) -> None:
    """Make an invented exercise and make it current."""
    told = 0

    def progress(fraction: float) -> None:
        nonlocal told
        if worksites >= 500 and fraction >= (told + 10) / 100:
            told += 10
            tell(_("Playing the exercise: %(percent)s%%", percent=told))

    _announce(exercise.create(open_folder(), worksites, seed, progress=progress))


@click.command()
def check() -> None:
    """Verify the journal, and the state derived from it."""
    with open_incident().reading() as state:
        found, entries = faults(state), state.version
    for fault in found:
        tell(fault)
    if found:
        sys.exit(1)
    show(_("The journal is sound and gives the stored state. Entries: %(num)s.", num=entries))


def _announce(store: Store) -> None:
    with store.reading() as state:
        incident = state.incident
    tell(_("“%(name)s” is now the current incident. Open it with: fieldapp serve", **incident))
    show(incident["id"])


COMMANDS = (new, demo, check)
