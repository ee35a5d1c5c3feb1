"""Strategies that spoil sound input."""

from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from faults.effort import EXAMPLES, SEED

HUGE, DEEP = "9" * 5000, "[" * 5000


def fuzzed(*strategies):
    effort = settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck))
    return lambda test: seed(SEED)(effort(given(*strategies)(test)))


def made_of(*pieces):
    return st.lists(st.sampled_from(pieces) | st.text(max_size=2), max_size=8).map("".join)


VALUES = st.recursive(
    st.sampled_from([None, True, 10**400, "\ud800", "Polygon", "text", [], {}])
    | st.integers()
    | st.floats()
    | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=4,
)


@st.composite
def spoiled(draw, value):
    """Sound JSON with one part, at any depth, replaced by anything."""
    if not isinstance(value, (list, dict)) or not value or draw(st.integers(0, 6)) == 6:
        return draw(VALUES)
    key = draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
    copy = value.copy()
    copy[key] = draw(spoiled(value[key]))
    return copy


@st.composite
def damaged(draw, content):
    """Sound bytes with a few of them changed, and perhaps cut short."""
    spoilt, places = bytearray(content), st.integers(0, len(content) - 1)
    for at, byte in draw(st.lists(st.tuples(places, st.integers(0, 255)), max_size=4)):
        spoilt[at] = byte
    return bytes(spoilt[: draw(st.none() | places)])
