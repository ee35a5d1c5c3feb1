"""fieldapp import."""

from pathlib import Path
from typing import Any

import click

from fieldapp.cli.output import show, tell
from fieldapp.cli.program import open_incident
from fieldapp.exchange import importing
from fieldapp.exchange.features import SIZE_LIMIT
from fieldapp.journal.transaction import Submission
from fieldapp.language import _
from fieldapp.refusal import Refusal

_TOLD_EVERY = 1000


@click.command("import")
@click.argument("file")
@click.option("--as", "kind", type=click.Choice(importing.KINDS), required=True)
@click.option("--sector", metavar="A", help="The sector to put them in, created if need be.")
@click.option(
    "--where", multiple=True, metavar="KEY=VALUE", help="Take only these features. Can be repeated."
)
@click.option("--within", metavar="A", help="Take only what lies inside this sector's outline.")
@click.option("--layer", metavar="NAME", help="The layer or sheet, in a file that has several.")
@click.option("--crs", metavar="EPSG:N", help="The coordinate system that the file is in.")
@click.option(
    "--column",
    multiple=True,
    metavar="MEANING=HEADER",
    help="Read this meaning from that column. Can be repeated.",
)
@click.option("--dry-run", is_flag=True, help="Say what would be added, and save nothing.")
def import_(file: str, column: tuple[str, ...], **given: Any) -> None:
    """Add a table or a geographic file to the incident."""
    options = importing.Options(columns=dict(map(_match, column)), **given)
    store = open_incident()
    outcome = importing.import_file(store, Submission(), _read(file), file, options, _progress)
    for remark in outcome.remarks:
        tell(remark)
    show(outcome.summary)


def _match(typed: str) -> tuple[str, str]:
    meaning, equals, header = typed.partition("=")
    if not equals:
        raise Refusal(_("A column is matched as MEANING=HEADER, not “%(text)s”.", text=typed))
    return meaning.strip().lower(), header.strip()


def _progress(done: int, total: int) -> None:
    if done % _TOLD_EVERY == 0:
        tell(_("Importing: %(done)s of %(total)s…", done=done, total=total))


def _read(file: str) -> bytes:
    """One byte past the limit is enough to have the file refused."""
    try:
        with Path(file).open("rb") as source:
            return source.read(SIZE_LIMIT + 1)
    except OSError as error:
        raise Refusal(
            _("%(path)s cannot be read: %(cause)s.", path=file, cause=error.strerror)
        ) from error


COMMANDS = (import_,)
