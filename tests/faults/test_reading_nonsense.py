"""Whatever a parser is given, it answers or refuses. Others are fuzzed beside their tests."""

import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, example, given, seed, settings
from hypothesis import strategies as st

import fieldapp
from faults.effort import LONG, SEED
from fieldapp.doctrine import codes, signatures, sketch, times, tracing
from fieldapp.exchange import importing
from fieldapp.forms import dropped
from fieldapp.operations import radio_entry
from fieldapp.refusal import Refusal
from support.features import point, square, text_of

FORM = (Path(fieldapp.__file__).parent / "forms/definitions/sd/movement-order.toml").read_text(
    "utf-8"
)
HUGE, DEEP = "9" * 5000, "[" * 5000


def fuzzed(*strategies):
    effort = settings(max_examples=1000 if LONG else 25, suppress_health_check=list(HealthCheck))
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


@fuzzed(made_of("A", "b", "-", " ", "0", "12", "²", "٣", "ß", "–", HUGE))
def test_a_code_that_is_read_reads_the_same_once_written(text):
    if code := codes.read_code(text):
        assert codes.read_code(str(code)) == code
    with suppress(Refusal):
        assert codes.read_sector_letter(text).isascii()


@fuzzed(
    made_of("2026-10-25", "0001-01-01", "9999-12-31", " ", "T", "02:30", "24:00", "+23:59", "Z")
)
def test_times(text):
    with suppress(Refusal):
        times.show_time(times.read_time(text, "Europe/Paris"), "Europe/Paris")
    with suppress(Refusal):
        times.read_zone(text)


@fuzzed(made_of("10-16", "10-07", "10-12", "10-", "201", " ", ",", "pour le", "²", "٣", "9" * 400))
def test_radio_lines(tablet, text):
    with suppress(Refusal):
        tablet.ask(radio_entry.read, text, {"address": text})


@fuzzed(made_of("10,10", "600,200", "601,0", ",", ";", " ", "-1", "٣"))
def test_a_signature_gives_only_moves(text):
    with suppress(Refusal):
        assert set(signatures.path(text)) <= set("M0123456789, ")


LABEL = {
    "type": "text",
    "colour": "red",
    "points": [[0, 9]],
    "size": 80,
    "angle": 0,
    "z": 1,
    "text": "a",
}


@fuzzed(spoiled(LABEL).map(json.dumps) | st.sampled_from([HUGE, DEEP]))
def test_sketches(text):
    with suppress(Refusal):
        shapes = sketch.checked({"1" * 8: sketch.read_shape(text)})
        json.dumps(shapes, allow_nan=False, ensure_ascii=False).encode()


@fuzzed(spoiled(square()["geometry"]).map(json.dumps) | st.sampled_from([HUGE, DEEP]))
def test_shapes_drawn_on_the_map(text):
    with suppress(Refusal):
        if traced := tracing.read(text, "Polygon"):
            tracing.size(traced)


SETTINGS = [at + 3 for at in range(len(FORM)) if FORM.startswith(" = ", at)]
TOML = ["0", "-1", "true", '""', '"grid"', "[]", "{}", "[[]]", "[{}]", "nan", "2026-01-01"]


@example(SETTINGS[0], HUGE)
@example(SETTINGS[0], "0x" + HUGE)
@example(SETTINGS[0], DEEP)
@fuzzed(st.sampled_from(SETTINGS), st.sampled_from(TOML) | st.text(max_size=3))
def test_form_definitions(at, value):
    rest = FORM[at:]
    ends = {'"': lambda: rest.index('"', 1) + 1, "[": lambda: rest.index("]") + 1}
    end = ends.get(rest[0], lambda: 1)()
    with suppress(Refusal):
        dropped.read(FORM[:at] + value + rest[end:], "sd-own")


SURVEY = json.loads(text_of(point(nom="École", disparus=2, secteur="A"), square(nom="Halle")))


@pytest.mark.parametrize("kind", importing.KINDS)
@fuzzed(spoiled(SURVEY["features"]))
def test_geojson_through_each_importer(tablet, kind, features):
    content = json.dumps(SURVEY | {"features": features}).encode()
    with suppress(Refusal):
        importing.preview(tablet.store, content, "a.geojson", importing.Options(kind))
