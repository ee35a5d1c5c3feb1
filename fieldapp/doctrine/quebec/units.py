"""What a unit's number tells, and how numbers and letters are said."""

import re

from fieldapp.doctrine import spelling

COMMAND_POST = "P. C."
_TYPES = {
    1: "Véhicule de l’état-major",
    2: "Autopompe",
    3: "Autopompe-citerne",
    4: "Citerne",
    5: "Citerne-pompe",
    6: "Unité de désincarcération",
    7: "Véhicule d’élévation",
    8: "Véhicule de premiers répondants",
    9: "Véhicule de soutien",
    10: "Poste de commandement mobile",
    11: "Unité d’équipement spécialisé",
    12: "Unité de désincarcération avec mini-pompe",
    13: "Unité de réhabilitation",
    14: "Autobus pour victimes",
    15: "Traîneau d’évacuation médicale",
    16: "Unité de ravitaillement d’air",
    17: "Unité Hazmat",
    18: "Embarcation motorisée",
    19: "VTT, motoneige",
}
_TYPES |= {
    series * factor: f"{rank} {_TYPES[series].lower()} de la caserne"
    for series in (2, 3, 4, 5, 9)
    for factor, rank in ((10, "2e"), (11, "3e"))
}
_SMALL = (
    "zéro un deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze quinze seize"
)
_TENS = {1: "dix", 2: "vingt", 3: "trente", 4: "quarante", 5: "cinquante", 6: "soixante"}
_ACCENTED = {"Hotel": "Hôtel", "Quebec": "Québec", "Romeo": "Roméo"}


def unit_type(number: int | str) -> str | None:
    """None for a series that the guide does not list, the command post or a station."""
    return _TYPES.get(int(number) // 100) if re.fullmatch("[0-9]{3,4}", str(number)) else None


def said_number(number: int | str) -> str:
    """1038 is `mille trente-huit`, lest it be heard as 10-38. Other text is left as it is."""
    return re.sub(r"(?<![0-9])[0-9]{1,4}(?![0-9])", lambda found: _said(int(found[0])), str(number))


def _said(number: int) -> str:
    if number < 100:
        return _below_100(number)
    size, name = (1000, "mille") if number >= 1000 else (100, "cent")
    count, left = divmod(number, size)
    head = name if count == 1 else f"{_said(count)} {name}"
    if left:
        return f"{head} {_said(left)}"
    return f"{head}s" if size == 100 and count > 1 else head


def _below_100(number: int) -> str:
    if number <= 16:
        return _SMALL.split()[number]
    if number >= 80:
        return "quatre-vingts" if number == 80 else f"quatre-vingt-{_below_100(number - 80)}"
    ten = min(number // 10, 6)
    left = number - 10 * ten
    if not left:
        return _TENS[ten]
    return f"{_TENS[ten]}{' et ' if left in (1, 11) else '-'}{_below_100(left)}"


def spell(text: str) -> str:
    """A plate or a flat number in the phonetic alphabet, with the guide's accents."""
    return " ".join(_ACCENTED.get(word, word) for word in spelling.spell(text).split())
