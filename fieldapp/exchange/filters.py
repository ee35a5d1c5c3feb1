"""Choosing features by their properties or their place."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from fieldapp.doctrine.geometry import position
from fieldapp.doctrine.text import fold, shortened
from fieldapp.exchange.containing import Area
from fieldapp.exchange.features import Feature, some_of
from fieldapp.exchange.properties import as_text
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.operations import sectors
from fieldapp.refusal import Refusal


def matching(features: list[Feature], conditions: Sequence[str]) -> list[Feature]:
    """Conditions are KEY=VALUE. A feature must meet one of those given for each key."""
    if not conditions:
        return features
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
        if all(_folded(_held(each, key)) in values for key, values in wanted.items())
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


def within(state: State, features: list[Feature], label: str) -> list[Feature]:
    """Those whose position lies in this sector or one of its sub-sectors."""
    sector = sectors.named(state, label)
    family = (sector, *state.find("sector", parent=sector["id"]))
    areas = [Area(each["outline"]) for each in family if each.get("outline")]
    if not areas:
        raise Refusal(_("Sector %(name)s has no outline to filter by.", name=label), "within")
    placed = ((each, position(each.geometry)) for each in features if each.geometry)
    chosen = [each for each, place in placed if any(area.holds(place) for area in areas)]
    if not chosen:
        raise Refusal(_("Nothing in the file lies in sector %(name)s.", name=label), "within")
    return chosen
