"""Whether a state can be derived from an entry.

Each entry is judged alone, so that every tablet leaves out the same ones whatever else it holds.
A field that is not named here may hold anything, since a later version may add some.
"""

from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import Any

from fieldapp.doctrine import times
from fieldapp.doctrine.marking import EFFECTS
from fieldapp.doctrine.triage import EDITIONS
from fieldapp.journal.entry import Entry
from fieldapp.journal.kinds import KINDS
from fieldapp.refusal import Refusal

Test = Callable[[Any], bool]
_LARGEST = 2**37  # as an instant, the year 6325


def _is(*types: type) -> Test:
    return lambda value: type(value) in types


def _one_of(choices: Collection[str]) -> Test:
    return lambda value: type(value) is str and value in choices


def _all(test: Test) -> Test:
    return lambda value: type(value) is list and all(map(test, value))


def _row(*tests: Test) -> Test:
    return lambda value: (
        type(value) is list
        and len(value) == len(tests)
        and all(test(each) for test, each in zip(tests, value, strict=True))
    )


_text, _flag, _table = _is(str), _is(bool), _is(dict)
_texts = _all(_text)


def _whole(value: Any) -> bool:
    return type(value) is int and abs(value) < _LARGEST


def _count(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**31


def _degrees(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= 360


def _scalar(value: Any) -> bool:
    return type(value) in (str, bool, float) or _whole(value)


def _code(value: Any) -> bool:
    parts = {"sector": _text, "number": _count, "site": _text, "team": _text}
    return (
        _table(value)
        and {"sector", "number"} <= value.keys() <= parts.keys()
        and all(parts[name](each) for name, each in value.items())
    )


@cache
def _is_zone(name: str) -> bool:
    try:
        return bool(times.read_zone(name))
    except Refusal:
        return False


def _zone(value: Any) -> bool:
    return _text(value) and _is_zone(value)


def _each(test: Test, names: str) -> dict[str, Test]:
    return dict.fromkeys(names.split(), test)


# What a creation must give, and no entry may blank.
_REQUIRED: Mapping[str, Mapping[str, Test]] = {
    "amendment": {"submission": _text},
    "incident": {"name": _text, "timezone": _zone, "edition": _one_of(EDITIONS)}
    | {"exercise": _flag, "sets": _texts},
    "merge": _each(_text, "worksite kept absorbed"),
    "sector": {"letter": _text},
    "team": {"name": _text},
    "posting": _each(_text, "team type"),
    "location": {"worksite": _text, "number": _count},
    "mark": _each(_text, "worksite location") | {"type": _one_of(EFFECTS), "people": _count},
    "step": _each(_text, "worksite type"),
    "victim": {"worksite": _text, "number": _count},
    "worksite": {"id_parts": _code},
    "photo": {"content": _text},
    "clearance": {"letter": _one_of(("C", "D"))},
    "place": {"type": _text},
    "request": {"name": _row(_text, _text), "wanted": _count},
    "draft": {"form": _text},
    "tablet": {"device": _text},
    "period": _each(_whole, "number start end"),
    "range": _each(_count, "first last"),
    "document": {"form": _text, "values": _table, "version": _count},
    "issue": _each(_text, "form subject series draft")
    | {"values": _table, "number": _count, "version": _count},
}
_OPTIONAL: Mapping[str, Mapping[str, Test]] = {
    "incident": {"same_as": _is()},
    "amendment": {"undone": _flag, "moved_to": _whole},
    "merge": {
        "saw": _texts,
        "twins": _all(_row(_one_of(("location", "mark", "victim")), _text, _text)),
    },
    "sector": {"name": _text, "part": _count},
    "team": {"strength": _count, "team_class": _text},
    "location": {"place": _text},
    "mark": {"knew": _texts, "covers": _texts},
    "step": {"level": _count, "knew": _texts, "covers": _texts},
    "victim": _each(_text, "names sinus triage")
    | _each(_whole, "found_at pma_at")
    | {"alive": _flag},
    "request": {"arrived": _count, "eta": _whole},
    "sketch": _each(_text, "title background"),
    "worksite": _each(_count, "missing confirmed_live deceased pin")
    | _each(_text, "name address limits hazard_details security voids level_needed duration")
    | {"hazards": _texts, "position": _row(_degrees, _degrees)},
    "issue": {"speech": _all(_row(_text, _texts))},
}
_NEVER_BLANK = ("twins", "covers", "knew", "submission", "speech", "arrived")
# Written by derivation only.
_DERIVED = frozenset(("merged_into", "merged", "origins", "joint_statements", "held", "opposed"))
_SAID: Mapping[str, Test] = {
    "minor": _is(bool, type(None)),
    "echoed": _texts,
    "saw": lambda saw: _table(saw) and all(map(_texts, saw.values())),
}


@cache
def _tests(kind: str) -> Mapping[str, Test]:
    return {
        **dict.fromkeys(KINDS[kind].columns, _scalar),
        **dict.fromkeys((*KINDS[kind].references, "worksite", "same_as", "submission"), _text),
        **dict.fromkeys(_DERIVED, _is()),
        **_OPTIONAL.get(kind, {}),
        **_REQUIRED.get(kind, {}),
    }


def flaw(entry: Entry) -> str | None:
    """The name of a field that is missing or cannot be read, if there is one."""
    if entry.kind not in KINDS:
        return None
    changes, tests = entry.changes, _tests(entry.kind)
    for name in _REQUIRED.get(entry.kind, ()):
        if changes.get(name) is None and (entry.creates or name in changes):
            return name
    for name, value in changes.items():
        if value is None:
            if name in _NEVER_BLANK or name in _DERIVED:
                return name
        elif name in tests and not tests[name](value):
            return name
    for name in KINDS[entry.kind].references:
        if changes.get(name) == entry.record:
            return name
    says = entry.says or {}
    return next((name for name in _SAID if name in says and not _SAID[name](says[name])), None)
