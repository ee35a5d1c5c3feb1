"""How a worksite is shown, on lists and maps alike."""


def tone(letter: str | None, edition: str) -> str:
    """What a letter says of life: "live", "possible", "dead", or "none" without a letter."""
    if letter in ("A", "B"):
        return "live"
    if letter is None:
        return "none"
    return "dead" if (edition, letter) == ("2020", "D") else "possible"
