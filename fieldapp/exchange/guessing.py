"""What a file is likely to be imported as. The page offers it; the user decides."""

import re

from fieldapp.doctrine.text import fold
from fieldapp.exchange.features import Reading
from fieldapp.exchange.meanings import candidates
from fieldapp.exchange.options import headers

_NAMED = {
    "victims": "victim",
    "teams": "equipe|team|roster",
    "worksites": "chantier|worksite",
    "sectors": "secteur|sector|quartier|district",
    "addresses": "adresses|addresses",
}
_FEW = 200


def kind_of(reading: Reading, name: str) -> str:
    """By its name, then its columns and shapes. In doubt a layer, which changes no count."""
    known = headers(reading)
    if candidates(known, "reimport"):
        return "worksites"

    def has(*meanings: str) -> bool:
        return any(candidates(known, meaning) for meaning in meanings)

    shapes = {each.geometry["type"] for each in reading.features if each.geometry}
    are_areas = bool(shapes) and shapes <= {"Polygon", "MultiPolygon"}
    few = len(reading.features) <= _FEW
    possible = {"sectors": are_areas and few, "addresses": shapes == {"Point"}}
    for kind, words in _NAMED.items():
        if re.search(words, fold(name)) and possible.get(kind, True):
            return kind
    if not shapes:
        if has("sinus", "sex", "age"):
            return "victims"
        return "teams" if has("leader", "strength") else "worksites"
    if shapes == {"Point"} and not few and has("house") and has("street"):
        return "addresses"
    if are_areas and few and has("letter") and not has("code"):
        return "sectors"
    return "worksites" if few and (reading.columns or has("code")) else "layer"
