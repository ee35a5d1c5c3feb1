"""What a feature's properties mean, and choosing features by them."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from fieldapp.doctrine.text import fold, shortened
from fieldapp.exchange.features import Feature, some_of
from fieldapp.language import _
from fieldapp.refusal import Refusal

# The usual property names for each meaning, best first, without case, accents or punctuation.
_NAMES = {
    "name": "name nom title titre label libelle libel designation intitule nomsite libquart",
    "address": "address adresse addr addrfull fulladdress adressecomplete",
    "house": "addrhousenumber housenumber numero numvoie",
    "suffix": "suffixe rep",
    "street": "addrstreet street rue voie nomvoie voienom",
    "limits": "limits limites limite",
    "chief": "chief chef chefdesecteur",
    "letter": "letter lettre sector secteur",
}
_NO_VALUE = ("null", "<null>", "n/a")


class Described:
    """Reads meanings out of features, and remembers which properties it has used."""

    def __init__(self) -> None:
        self._used = {"id"}

    def text(self, feature: Feature, meaning: str) -> str | None:
        for name in _NAMES[meaning].split():
            for key, value in feature.properties.items():
                if _plain(key) == name and not isinstance(value, dict | list | bool):
                    text = as_text(value)
                    if text and text.lower() not in _NO_VALUE:
                        self._used.add(key)
                        return text
        return None

    def address(self, feature: Feature) -> str | None:
        if whole := self.text(feature, "address"):
            return whole
        if not (street := self.text(feature, "street")):
            return None
        number = (self.text(feature, meaning) for meaning in ("house", "suffix"))
        return " ".join(filter(None, (*number, street)))

    def unused(self, features: Sequence[Feature]) -> list[str]:
        filled = (
            key for each in features for key, value in each.properties.items() if as_text(value)
        )
        return [key for key in dict.fromkeys(filled) if key not in self._used]


def as_text(value: object) -> str:
    if isinstance(value, str):
        return " ".join(value.split())
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else json.dumps(value, ensure_ascii=False)


def matching(features: list[Feature], conditions: Sequence[str]) -> list[Feature]:
    """Conditions are KEY=VALUE. A feature must meet one of those given for each key."""
    wanted: dict[str, set[str]] = {}
    for condition in conditions:
        typed, equals, value = condition.partition("=")
        if not equals or not typed.strip():
            raise Refusal(
                _("A filter is written KEY=VALUE, not “%(text)s”.", text=shortened(condition)),
                "where",
            )
        key = _key(features, typed)
        wanted.setdefault(key, set()).add(_value(features, key, value))
    chosen = [
        each
        for each in features
        if all(fold(_held(each, key)) in values for key, values in wanted.items())
    ]
    if not chosen:
        raise Refusal(_("No feature meets all the filters at once."), "where")
    return chosen


def _key(features: list[Feature], typed: str) -> str:
    keys = list(dict.fromkeys(key for each in features for key in each.properties))
    if fold(typed) not in map(fold, keys):
        raise Refusal(
            _(
                "No feature has the property “%(key)s”. The file has: %(known)s",
                key=shortened(typed),
                known=some_of(keys),
            ),
            "where",
        )
    return fold(typed)


def _value(features: list[Feature], key: str, typed: str) -> str:
    held = Counter(_held(each, key) for each in features)
    if fold(typed) not in map(fold, held):
        raise Refusal(
            _(
                "No feature has “%(value)s” as its %(key)s. The file has: %(known)s",
                value=shortened(typed),
                key=shortened(key),
                known=some_of([f"{text or '–'} ({uses})" for text, uses in held.most_common()]),
            ),
            "where",
        )
    return fold(typed)


def _held(feature: Feature, key: str) -> str:
    values = (value for name, value in feature.properties.items() if _folded(name) == key)
    return next(filter(None, map(as_text, values)), "")


_folded = lru_cache(maxsize=1024)(fold)


@lru_cache(maxsize=1024)
def _plain(key: str) -> str:
    return re.sub(r"[\W_]", "", fold(key))
