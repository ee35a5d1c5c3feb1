"""fieldapp position."""

import click

from fieldapp.cli.output import as_json, deliver, tell
from fieldapp.doctrine import positions


# A southern latitude starts with a dash, and must not be taken for an option.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("text", nargs=-1, required=True)
def position(text: tuple[str, ...]) -> None:
    """Give a position in every notation, as JSON."""
    for word in text:
        if word.startswith("--"):
            raise click.NoSuchOption(word)
    reading = positions.understand(" ".join(text))
    if reading.caution:
        tell(reading.caution)
    lat, lon = (round(angle, 7) for angle in reading.position)
    deliver(as_json({"lat": lat, "lon": lon} | positions.notations(reading.position)))


COMMANDS = (position,)
