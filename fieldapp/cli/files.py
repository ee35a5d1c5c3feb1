"""fieldapp import and export."""

from pathlib import Path

import click

from fieldapp.cli.output import deliver, output_option, show, tell
from fieldapp.cli.program import open_incident
from fieldapp.exchange import exporting, importing
from fieldapp.exchange.features import SIZE_LIMIT
from fieldapp.journal.transaction import Submission
from fieldapp.language import _
from fieldapp.refusal import Refusal


@click.command("import")
@click.argument("file")
@click.option("--as", "kind", type=click.Choice(importing.KINDS), required=True)
@click.option("--sector", metavar="A", help="The sector to put them in, created if need be.")
@click.option(
    "--where", multiple=True, metavar="KEY=VALUE", help="Take only these features. Can be repeated."
)
@click.option("--dry-run", is_flag=True, help="Say what would be added, and save nothing.")
def import_(
    file: str, kind: str, sector: str | None, where: tuple[str, ...], dry_run: bool
) -> None:
    """Add the features of a GeoJSON file to the incident."""
    options = importing.Options(kind, sector, where, dry_run)
    outcome = importing.import_file(open_incident(), Submission(), _read(file), file, options)
    for remark in outcome.remarks:
        tell(remark)
    show(outcome.summary)


@click.command()
@click.argument("what", type=click.Choice(exporting.SUBJECTS))
@click.option(
    "--format", type=click.Choice(exporting.FORMATS), default="geojson", show_default=True
)
@output_option
def export(what: str, format: str, output: str | None) -> None:
    """Write out the worksites, sectors or map layers."""
    with open_incident().reading() as state:
        content = exporting.export(state, what, format)
    deliver(content, output)


def _read(file: str) -> bytes:
    """One byte past the limit is enough to have the file refused."""
    try:
        with Path(file).open("rb") as source:
            return source.read(SIZE_LIMIT + 1)
    except OSError as error:
        raise Refusal(
            _("%(path)s cannot be read: %(cause)s.", path=file, cause=error.strerror)
        ) from error


COMMANDS = (import_, export)
