"""fieldapp basemap fetch."""

import sys

import click

from fieldapp.cli.basemaps import basemap
from fieldapp.cli.output import show, tell
from fieldapp.cli.program import open_folder, shared_options
from fieldapp.language import _


@basemap.command("fetch")
@click.argument("url")
@click.option("--bbox", required=True, metavar="W,S,E,N", help="The area, in degrees.")
@click.option("--max-zoom", type=click.IntRange(0, 31), metavar="N", help="Default: the file's.")
@click.option("--name", help="The name to show for it.")
@click.option("--dry-run", is_flag=True, help="Give the size, and download no tile.")
@shared_options
def fetch_(url: str, bbox: str, max_zoom: int | None, name: str | None, dry_run: bool) -> None:
    """Cut an area out of a remote PMTiles file, and add it as a basemap."""
    from fieldapp.maps.basemaps import fetch, fetch_area

    order = fetch.Order(url, fetch_area.read_box(bbox), max_zoom, name)
    folder = open_folder()
    with fetch.planned(order) as cut:
        if cut.box != order.box:
            tell(_("The file covers only %(box)s (W,S,E,N) of this area.", box=cut.box))
        (show if dry_run else tell)(
            _(
                "Tiles: %(tiles)s, up to zoom %(zoom)s. To download: %(transfer)s."
                " On the tablet: %(size)s.",
                tiles=cut.tiles,
                zoom=cut.max_zoom,
                transfer=fetch.show_size(cut.transfer),
                size=fetch.show_size(cut.size),
            )
        )
        if dry_run:
            return
        # Click draws a bar on a terminal only; a log gets a line for each tenth.
        with click.progressbar(
            length=cut.transfer, file=sys.stderr, hidden=not sys.stderr.isatty()
        ) as bar:

            def progress(done: int, total: int) -> None:
                if bar.hidden and done * 10 // total > bar.pos * 10 // total:
                    tell(f"{done * 100 // total} %")
                bar.update(max(done - bar.pos, 0))

            added = fetch.download(folder, order, cut, progress)
    show(_("“%(name)s” is on the tablet, and needs no network.", name=added))
