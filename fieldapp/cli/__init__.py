"""The command line. Results go to standard output, messages to standard error."""

import click

from fieldapp.cli import documents, files, incidents, server
from fieldapp.cli.program import Program, shared_options


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fieldapp", prog_name="fieldapp")
@shared_options
def main() -> None:
    """An offline field app for urban search and rescue."""


for _command in (
    server.serve,
    incidents.new,
    incidents.demo,
    files.import_,
    files.export,
    documents.report,
    documents.forms,
    incidents.check,
):
    main.add_command(shared_options(_command))
