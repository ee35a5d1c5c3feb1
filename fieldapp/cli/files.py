"""fieldapp export."""

import click

from fieldapp.cli.output import check_output, deliver, deliver_binary, output_option, tell
from fieldapp.cli.program import open_folder, open_incident
from fieldapp.exchange import exporting
from fieldapp.language import _

_TOLD_EVERY = 50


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
    if (what, format) == ("all", "zip"):
        _export_zip(names, output)
        return
    content = exporting.hand_out(open_incident(), open_folder(), what, format, names)
    if format == "xlsx":
        deliver_binary(content, output, what, format)
    else:
        deliver(content, output)


def _export_zip(names: bool, output: str | None) -> None:
    store = open_incident()
    check_output(output)
    parcel = exporting.pack(store, open_folder(), names, _progress)
    if names:
        exporting.log_names(store, "all", "zip")
    deliver_binary(parcel.chunks(), output, "all", "zip")


def _progress(done: int, total: int) -> None:
    if done % _TOLD_EVERY == 0 or done == total:
        tell(_("Files made: %(num)s of %(total)s.", num=done, total=total))


COMMANDS = (export,)
