"""fieldapp key and bundle."""

from pathlib import Path

import click

from fieldapp.cli.output import show, tell
from fieldapp.cli.program import open_folder, open_incident, setting, shared_options
from fieldapp.doctrine.text import fold
from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.operations import incidents
from fieldapp.refusal import Refusal


@click.command()
def key() -> None:
    """Print the incident's key. With it, anyone can read the incident's bundles."""
    from fieldapp.sync import keys

    show(keys.show(keys.of(open_incident())))


@click.group()
def bundle() -> None:
    """Carry entries between tablets in an encrypted file."""


@bundle.command()
@click.argument("file")
@click.option("--for", "tablet", metavar="TABLET", help="Only what this tablet (name or id) lacks.")
@click.option("--photos/--no-photos", default=True, help="Default: with photos.")
@shared_options
def write(file: str, tablet: str | None, photos: bool) -> None:
    """Write the incident to FILE."""
    from fieldapp.sync import bundle_writing

    store = open_incident()
    device = None if tablet is None else _device(store, tablet)
    bundle_writing.write(store, Path(file), for_device=device, photos=photos)
    tell(_("Written: %(path)s", path=file))


@bundle.command()
@click.argument("file")
@click.option("--key", "typed", metavar="KEY", help="The incident's key, to join it.")
@shared_options
def read(file: str, typed: str | None) -> None:
    """Take in what FILE holds that is new here."""
    from fieldapp.sync import bundle_reading, keys

    folder, named = open_folder(), setting("incident")
    given = None if typed is None else keys.read(typed)
    into = incidents.choose(folder, named) if named or (folder.current and not given) else None
    done = bundle_reading.read(folder, Path(file), into, given)
    show(done.arrival.sentence)
    if done.awaited:
        tell(_("Photos or attachments still awaited: %(num)s", num=done.awaited))


def _device(store: Store, asked: str) -> str:
    from fieldapp.sync import bundle_manifest

    with store.reading() as state:
        known = bundle_manifest.correspondents(state)
    matches = [each.device for each in known if fold(asked) in (fold(each.name), each.device)]
    if len(matches) == 1:
        return matches[0]
    names = ", ".join(f"{each.name} ({each.device})" for each in known) or "–"
    raise Refusal(_("Name one tablet whose bundle was read here. Known: %(known)s", known=names))


COMMANDS = (key, bundle)
