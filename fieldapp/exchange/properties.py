"""Reading meanings out of a feature's properties."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from fieldapp.exchange.features import Feature
from fieldapp.exchange.meanings import candidates

_NO_VALUE = ("null", "<null>", "n/a")


class Described:
    """Reads meanings out of features, and remembers which properties it has used."""

    def __init__(self, columns: Mapping[str, str] | None = None) -> None:
        self.columns = columns or {}  # meaning: header, as the user matched them
        self._used = {"id"}

    def headers(self, among: tuple[str, ...], meaning: str) -> list[str]:
        """A column that the user gave to one meaning is not guessed to have another."""
        if meaning in self.columns:
            return [self.columns[meaning]] if self.columns[meaning] else []
        return [each for each in candidates(among, meaning) if each not in self.columns.values()]

    def text(self, feature: Feature, meaning: str, *, lines: bool = False) -> str | None:
        for key in self.headers(tuple(feature.properties), meaning):
            value = feature.properties.get(key)
            if not isinstance(value, dict | list | bool):
                text = value.strip() if lines and isinstance(value, str) else as_text(value)
                if text and text.lower() not in _NO_VALUE:
                    self._used.add(key)
                    return text
        return None

    def value(self, feature: Feature, meaning: str) -> Any:
        """As the file has it, which may be a list or a truth value."""
        for key in self.headers(tuple(feature.properties), meaning):
            self._used.add(key)
            return feature.properties.get(key)
        return None

    def address(self, feature: Feature) -> str | None:
        if whole := self.text(feature, "address"):
            return whole
        if not (street := self.text(feature, "street")):
            return None
        number = (self.text(feature, meaning) for meaning in ("house", "suffix"))
        return " ".join(filter(None, (*number, street)))

    def use(self, *keys: str) -> None:
        self._used.update(keys)

    def unused(self, features: Sequence[Feature]) -> list[str]:
        found: dict[str, None] = {}
        for each in features:
            for key, value in each.properties.items():
                if key not in found and key not in self._used and as_text(value):
                    found[key] = None
        return list(found)


def as_text(value: object) -> str:
    if isinstance(value, str):
        return " ".join(value.split())
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else json.dumps(value, ensure_ascii=False)
