"""fieldapp serve."""

import click

from fieldapp.cli.program import open_folder, setting
from fieldapp.operations import incidents


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="0 takes any free port.")
@click.option("--host", metavar="H", help="A loopback address; with --lan, the one to share at.")
@click.option("--lan", is_flag=True, help="Also serve other devices, over HTTPS.")
@click.option(
    "--lan-port", type=click.IntRange(0, 65535), metavar="N", help="Default: the port plus 10."
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def serve(
    port: int | None, host: str | None, lan: bool, lan_port: int | None, no_browser: bool
) -> None:
    """Run the app on this device."""
    from fieldapp.web import server

    folder = open_folder()
    if name := setting("incident"):
        with incidents.choose(folder, name).reading() as state:
            folder.make_current(state.incident["id"])
    server.serve(folder, host, port, not no_browser, lan, lan_port)


COMMANDS = (serve,)
