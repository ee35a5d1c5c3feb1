"""Positions as people type and read them. All are WGS 84."""

from fieldapp.doctrine.positions import angles, dfci, links, metres, mgrs
from fieldapp.doctrine.positions.angles import decimal, dms
from fieldapp.doctrine.positions.reading import Position, Reading, Swapped
from fieldapp.doctrine.text import clean
from fieldapp.language import _
from fieldapp.refusal import Refusal

__all__ = [
    "Position",
    "Reading",
    "Swapped",
    "decimal",
    "dms",
    "labelled",
    "notations",
    "read_position",
    "understand",
]

MAX_LENGTH = 2000
_LOOKALIKES = str.maketrans(
    "−–‑º˚′’‘´″”“", "---°°''''\"\"\"", "\u200b\u200e\u200f\u202a\u202c\ufeff"
)
_GRIDS = (dfci.read, mgrs.read, metres.read_lambert93, metres.read_utm)


def understand(text: str) -> Reading:
    """Read a position in any notation, or refuse it with the cause."""
    if len(text) > MAX_LENGTH:
        raise Refusal(_("A position has at most %(most)s characters.", most=MAX_LENGTH))
    text = " ".join(clean(text).translate(_LOOKALIKES).replace("''", '"').split())
    if linked := links.read(text):
        return linked
    text = text.upper()
    return next(filter(None, (read(text) for read in _GRIDS)), None) or angles.read(text)


def read_position(text: str) -> Position:
    return understand(text).position


def notations(position: Position) -> dict[str, str | None]:
    """None where a grid does not reach."""
    return {
        "dms": dms(position),
        "utm": metres.utm(position),
        "mgrs": mgrs.write(position),
        "lambert93": metres.lambert93(position),
        "dfci": dfci.write(position),
    }


def labelled(position: Position) -> list[tuple[str, str]]:
    """(name, text) of each notation that covers a position, spaced to be read aloud."""
    written = (
        (_("Decimal degrees"), decimal(position)),
        (_("Degrees and minutes"), angles.degrees_minutes(position)),
        (_("Degrees, minutes, seconds"), dms(position)),
        ("UTM", metres.utm(position)),
        ("MGRS", mgrs.write(position, gap=" ")),
        ("Lambert-93", metres.lambert93(position)),
        ("DFCI", dfci.write(position)),
    )
    return [(name, text) for name, text in written if text]
