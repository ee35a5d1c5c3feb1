"""Whatever a parser is given, it answers or refuses. Others are fuzzed beside their tests."""

import json
from contextlib import suppress
from pathlib import Path

from hypothesis import example
from hypothesis import strategies as st

import fieldapp
from faults.nonsense import DEEP, HUGE, fuzzed, made_of, spoiled
from fieldapp.doctrine import codes, signatures, sketch, times, tracing
from fieldapp.forms import dropped
from fieldapp.operations import radio_entry
from fieldapp.refusal import Refusal
from support.features import square

FORM = (Path(fieldapp.__file__).parent / "forms/definitions/sd/movement-order.toml").read_text(
    "utf-8"
)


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
