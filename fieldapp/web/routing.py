"""Routes that cost little until they are used."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any

from werkzeug.routing import Rule

Builder = Callable[..., tuple[str, str]]
# Werkzeug calls `ast.parse`, which in Python 3.11 fails if two threads are in it at once.
_compiling = threading.Lock()


class LazyRule(Rule):
    """Werkzeug compiles two functions for each route at launch, and a page needs a few of them."""

    def _compile_builder(self, append_unknown: bool = True) -> Builder:
        @cache
        def compiled() -> Builder:
            with _compiling:
                return Rule._compile_builder(self, append_unknown)

        def build(rule: Rule, /, **values: Any) -> tuple[str, str]:
            return compiled()(rule, **values)

        return build
