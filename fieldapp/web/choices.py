"""Lists of choices that several forms share."""

from fieldapp.doctrine.marking import ARROWS
from fieldapp.forms.definition import Choice


def arrows() -> list[Choice]:
    # U+FE0E asks for the plain arrow, which phones would otherwise draw as an emoji.
    return [Choice(way, f"{sign}\ufe0e") for way, sign in zip(ARROWS, "↑↗→↘↓↙←↖", strict=True)]
