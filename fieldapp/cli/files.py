"""fieldapp export."""

import click

from fieldapp.cli.output import deliver, deliver_binary, output_option
from fieldapp.cli.program import open_folder, open_incident
from fieldapp.exchange import exporting


@click.command()
@click.argument("what", type=click.Choice(exporting.SUBJECTS))
@click.option(
    "--format",
    type=click.Choice(exporting.formats()),
    help="By default, the one that the output's extension names.",
)
@click.option("--names", is_flag=True, help="Include victims' names. This is written in the log.")
@output_option
def export(what: str, format: str | None, names: bool, output: str | None) -> None:
    """Write out a table, a map file or the whole incident."""
    format = format or exporting.format_for(what, output)
    content = exporting.hand_out(open_incident(), open_folder(), what, format, names)
    if format in ("xlsx", "zip"):
        deliver_binary(content, output, what, format)
    else:
        deliver(content, output)


COMMANDS = (export,)
