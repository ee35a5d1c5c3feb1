"""fieldapp basemap."""

import click

from fieldapp.cli.output import show
from fieldapp.cli.program import open_folder, shared_options
from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.maps import basemaps
from fieldapp.refusal import Refusal


@click.group()
def basemap() -> None:
    """Keep the maps that show under the incident with no network."""


@basemap.command()
@click.argument("file")
@click.option("--name", help="What to call it. Default: the file's name.")
@shared_options
def add(file: str, name: str | None) -> None:
    """Copy in an MBTiles or PMTiles file, and show it."""
    show(_line(basemaps.add(open_folder(), file, name), True))


@basemap.command("list")
@shared_options
def list_() -> None:
    """List the basemaps. A star marks the one that shows."""
    folder = open_folder()
    active = basemaps.active(folder)
    for each in basemaps.listing(folder):
        show(_line(each, each == active))


@basemap.command()
@click.argument("name")
@shared_options
def use(name: str) -> None:
    """Show the basemap with this name or id, or "none"."""
    folder = open_folder()
    basemaps.choose(folder, None if name == "none" else _named(folder, name))


@basemap.command()
@click.argument("name")
@shared_options
def remove(name: str) -> None:
    """Delete the copy of the basemap with this name or id."""
    folder = open_folder()
    basemaps.remove(folder, _named(folder, name))


def _named(folder: DataFolder, name: str) -> str:
    ids = [each.id for each in basemaps.listing(folder) if name in (each.id, each.name)]
    if len(ids) > 1:
        raise Refusal(
            _("Several basemaps have this name. Give an id: %(ids)s.", ids=", ".join(ids))
        )
    if not ids:
        raise Refusal(_("There is no such basemap on this tablet."))
    return ids[0]


def _line(each: basemaps.Basemap, active: bool) -> str:
    zooms, bounds = f"z{each.min_zoom}-{each.max_zoom}", ",".join(map(str, each.bounds))
    facts = (each.id, each.name, each.kind, each.schema, zooms, bounds, each.attribution)
    return "\t".join(("*" if active else "-", *facts))


COMMANDS = (basemap,)
