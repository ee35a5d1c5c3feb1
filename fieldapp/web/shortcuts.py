"""Jinja and Flask, with the same results by shorter ways: drawing is most of a page's time."""

from collections.abc import MutableMapping
from functools import lru_cache
from typing import Any

import flask
from flask.sansio.app import App
from flask.templating import Environment
from markupsafe import Markup

from fieldapp.language import catalogue, language

_OF_A_DICT = frozenset(dir(dict))
_PLAIN = {str, int, bool, type(None)}
_MOST_ADDRESSES = 2000
_LONGEST = 500


class Templates(Environment):
    def __init__(self, app: App, **options: Any) -> None:
        super().__init__(app, **options)
        self._addresses: dict[object, str] = {}

    def getattr(self, obj: Any, attribute: str) -> Any:
        """A record's field, without first failing to find it as an attribute."""
        if type(obj) is not dict or attribute in _OF_A_DICT:
            return super().getattr(obj, attribute)
        return obj[attribute] if attribute in obj else self.undefined(obj=obj, name=attribute)

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Every include copies them, and Jinja's ChainMap is slow to copy."""
        return {**self.globals, **(d or {})}

    def url_for(self, endpoint: str, /, **values: Any) -> str:
        """Addresses that depend on the request (`.name`, `_external`) are not kept."""
        kinds = tuple(map(type, values.values()))
        if endpoint[0] == "." or "_external" in values or not _PLAIN.issuperset(kinds):
            return flask.url_for(endpoint, **values)
        key = flask.g.get("incident_id"), endpoint, kinds, *values.items()
        address = self._addresses.get(key)
        if address is None:
            address = flask.url_for(endpoint, **values)
            if len(self._addresses) >= _MOST_ADDRESSES:
                self._addresses.clear()
            if len(address) <= _LONGEST:
                self._addresses[key] = address
        return address


def gettext(message: str, /, **values: object) -> Markup:
    """Jinja's own asks for the context, which a loop then copies at each call."""
    return Markup(catalogue().gettext(message)) % values if values else _bare(language(), message)


def ngettext(one: str, many: str, number: int, /, **values: object) -> Markup:
    return Markup(catalogue().ngettext(one, many, number)) % {"num": number, **values}


@lru_cache(maxsize=4096)
def _bare(_language: str, message: str) -> Markup:
    return Markup(catalogue().gettext(message)) % {}
