"""The font files that pictures and prints share."""

from pathlib import Path

_FOLDER = Path(__file__).parents[1] / "static" / "vendor" / "dejavu"
REGULAR = _FOLDER / "DejaVuSans.ttf"
BOLD = _FOLDER / "DejaVuSans-Bold.ttf"
