"""fieldapp export."""

import click

from fieldapp.cli.output import deliver, output_option
from fieldapp.cli.program import open_incident
from fieldapp.exchange import exporting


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


COMMANDS = (export,)
