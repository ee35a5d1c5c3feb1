import os
import re
from datetime import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldapp.doctrine import quebec as q
from fieldapp.doctrine.text import fold
from fieldapp.refusal import Refusal

HERE = {"address": "12, rue des Aulnes, Val-Brume"}
PC = "Centrale, P. C., pour le 12, rue des Aulnes, Val-Brume, "
SPILL = {
    "environment_reason": "déversement",
    "quantity": "900 litres",
    "substance": "mazout",
    "area": "40 pieds carrés",
    "ground": "béton",
    "water": "rivière",
}


@pytest.fixture
def guide(shared):
    return (shared / "sources/guide-radio-caureq.txt").read_text("utf-8")


def bare(text):
    return re.sub(r"[^a-z0-9]", "", fold(text))


def test_the_codes_are_those_of_the_guide(guide):
    table = dict(re.findall(r"^(10-\d+|Code \w+)\t([^\t]+)\t", guide, re.M))
    table["10-17 caserne"] = re.search(r"^\(10-17 caserne\) (.+)", guide, re.M)[1]
    assert table.keys() == q.CODES.keys()
    for code, label in table.items():
        for word in re.findall(r"\w+", fold(q.CODES[code].meaning)):
            assert word in bare(label), code
    assert [each.code for each in q.CODES.values() if each.alert] == ["10-70", "Code rouge"]


def test_the_unit_types_are_those_of_the_guide(guide):
    table = dict(re.findall(r"^(\d+00)\t([^\t]+)\t", guide, re.M))
    assert len(table) == 29
    for series in range(100, 10_000, 100):
        assert bare(q.unit_type(series + 63) or "") == bare(table.get(str(series), ""))


def test_numbers_and_letters_are_said_in_full():
    said = {
        1038: "mille trente-huit",
        1501: "mille cinq cent un",
        263: "deux cent soixante-trois",
        200: "deux cents",
        271: "deux cent soixante et onze",
        480: "quatre cent quatre-vingts",
        681: "six cent quatre-vingt-un",
        9997: "neuf mille neuf cent quatre-vingt-dix-sept",
        2000: "deux mille",
        121: "cent vingt et un",
    }
    assert {number: q.said_number(number) for number in said} == said
    assert (
        q.words(q.read_line("1038 10-5"), {}, in_full=True) == "Centrale, mille trente-huit, 10-5"
    )
    assert q.spell("hqr 12é") == "Hôtel Québec Roméo 12 Echo"


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("10-7", "10-07"),
        ("1017", "10-17"),
        ("10-10", "10-10"),
        ("60", "Code 60"),
        ("COTIERE garde", "10-47"),
        ("rouge code", "Code rouge"),
        ("101", "10-101"),
    ],
)
def test_a_code_is_found(text, first):
    assert q.search(text)[0].code == first


@pytest.mark.parametrize(
    ("typed", "details", "said", "answer"),
    [
        ("263 10-17 caserne", HERE, "Centrale, 263, 10-17 caserne", "263 à 17 h 03"),
        (
            "145, 448 & 748 10-17 caserne",
            {},
            "Centrale, 145, 448 et 748, 10-17 caserne",
            "145, 448 et 748 à 17 h 03",
        ),
        (
            "caserne 48, pour tous les véhicules, 10-17 caserne",
            {},
            "Centrale, caserne 48, pour tous les véhicules, 10-17 caserne",
            "Caserne 48 à 17 h 03",
        ),
        (
            "250 10-16",
            {"address": "8, rue Haute"},
            "Centrale, 250, 10-16, 8, rue Haute",
            "250 à 17 h 03",
        ),
        ("250 10-16 451, rue Haute", {}, "Centrale, 250, 10-16, 451, rue Haute", "250 à 17 h 03"),
        (
            "225 10-17 rien d’apparent",
            {},
            "Centrale, 225, 10-17, rien d’apparent",
            "10-4 à 17 h 03",
        ),
        (
            "151 10-5 sur la route pour un exercice",
            {},
            "Centrale, 151, 10-5, sur la route pour un exercice",
            "10-4 à 17 h 03",
        ),
        ("613 10-5", {}, "Centrale, 613, 10-5", "613 à 17 h 03"),
        ("674 10-16 10-21 ?", {}, "Centrale, 674, 10-16, 10-21 ?", "Centrale au 674 à 17 h 03"),
        ("pc 10-8", HERE, PC + "10-08", "10-4 à 17 h 03"),
        (
            "P. C. 10-09, 10-35 pour circulation et 10-36 pour couper le courant",
            HERE,
            PC + "10-09, 10-35, pour circulation, 10-36, pour couper le courant",
            "10-4 à 17 h 03",
        ),
        (
            "PC 10-34 équipe 41, 10-16 avec un blessé",
            HERE,
            PC + "10-34, équipe 41, 10-16, avec un blessé",
            "10-4 à 17 h 03",
        ),
        (
            "PC 10-22",
            HERE | {"reason": "une alarme accidentelle", "except": "258"},
            PC + "pour une alarme accidentelle, à l’exception du 258, 10-22",
            "10-4 à 17 h 03",
        ),
        (
            "PC 10-31",
            HERE | SPILL,
            PC + "pour déversement, 900 litres, mazout, superficie de 40 pieds carrés, "
            "sur béton, rivière à proximité, 10-31",
            "10-4 à 17 h 03",
        ),
        ("PC code 60", HERE | {"with_police": "10-35"}, PC + "10-35, code 60", "10-4 à 17 h 03"),
        ("PC 10-35 code 60", HERE, PC + "10-35, code 60", "10-4 à 17 h 03"),
        ("PC 10-12 code 99", HERE, PC + "10-12, code 99", "10-4 à 17 h 03"),
        ("rouge", {}, "Centrale, P. C., code rouge", "10-4 à 17 h 03"),
        ("203 10-20", {}, "Centrale au 203, 10-20 ?", ""),
        ("203 10-20 Val-Brume", {}, "203, 10-20, Val-Brume", "Centrale, 10-4"),
        ("203 10-1", {}, "203, 10-1", ""),
        (
            "262 10-80",
            {"plan": "62-1037"},
            "Centrale au 262, 10-80, plan d’intervention numéro 62-1037",
            "262, 10-4",
        ),
        (
            "Centrale aux 203 & 403, 10-34 avisé",
            {},
            "Centrale aux 203 et 403, 10-34, avisé",
            "203, 10-4 ; 403, 10-4",
        ),
    ],
)
def test_the_worked_exchanges(typed, details, said, answer):
    line = q.read_line(typed)
    assert q.lacking(line, details) == []
    assert q.words(line, details) == said
    assert q.reply(line, details, time(17, 3)) == answer


def test_midnight_is_zero_heure():
    assert q.reply(q.read_line("1017 10-5"), {}, time(0, 5)) == "1017 à zéro heure 05"


@pytest.mark.parametrize(
    ("typed", "details", "keys"),
    [
        ("263 10-22", {"reason": " "}, "reason"),
        ("263 10-22 sauf 258", {}, "reason"),
        ("PC pour le 23, rue Haute, 10-22", {}, "reason"),
        ("263 10-22 feu de matelas", {"except": "le chef"}, "except"),
        ("PC 10-31 déversement", {}, "quantity substance area ground water"),
        ("PC 10-31", {"environment_reason": "prévention"}, ""),
        ("PC 10-34", {}, "ambulance_reason injured condition ambulances"),
        ("PC 10-34", {"ambulance_reason": "prévention", "injured": "0"}, "ambulances"),
        ("PC 10-35 circulation 10-36", {}, "hydro_reason"),
        ("PC 10-34 10-35 10-17", {}, ""),
        ("PC code 60", {"with_police": "non"}, "with_police"),
        ("PC code 99", {}, "with_level"),
        ("613 10-27", {}, "absence_reason duration"),
        ("263 code rouge 10-34", {}, ""),
    ],
)
def test_what_is_still_required(typed, details, keys):
    assert [each.key for each in q.lacking(q.read_line(typed), details)] == keys.split()


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("263 1017", "unit or the code 10-17"),
        ("263 10 17", "unit or the code 10-17"),
        ("263 1017 10-18", "unit or the code 10-17"),
        ("263 10-16 1017", "unit or the code 10-17"),
        ("263 10-16 463 10-17", "one message to a line"),
        ("263, 451, rue Haute, 10-16", "451 could be a unit"),
        ("263 10-48", "10-48 is not"),
        ("263 10-24", "10-24 is not"),
        ("26 10-17", "number of a unit"),
        ("PC 10-5", "number of a unit"),
        ("PC 10-22 sauf moi", "units that stay"),
        ("", "no code"),
        ("1" * 501, "at most 500"),
    ],
)
def test_a_doubtful_line_is_refused_with_its_cause(typed, cause):
    with pytest.raises(Refusal, match=cause):
        q.read_line(typed)


BITS = st.sampled_from(
    [
        *q.CODES,
        "263",
        "1017",
        "PC",
        "caserne 63",
        "Centrale au",
        "sauf",
        "&",
        ",",
        "10-",
        "%s",
        "{}",
        "²",
    ]
)
TYPED = st.lists(BITS | st.text(max_size=4), max_size=5).map(" ".join)
KEYS = st.sampled_from(sorted({each.key for code in q.CODES.values() for each in code.details}))


@settings(max_examples=int(os.environ.get("FIELDAPP_FUZZ", 60)), deadline=None)
@given(st.lists(st.tuples(TYPED, st.dictionaries(KEYS, TYPED, max_size=3)), max_size=8))
def test_any_text_is_read_or_refused(typed):
    calls = []
    for text, details in typed:
        q.search(text), q.spell(text), q.said_number(text), q.unit_type(text)
        try:
            line = q.read_line(text)
        except Refusal:
            continue
        q.lacking(line, details), q.reply(line, details, time(1))
        assert q.meaning(line) and q.words(line, details)
        calls.append((len(calls), line, details))
    made = q.board(calls, 0)
    assert all(unit.state in q.STATES for unit in made.units.values())
    assert made.card == "open" or not any(unit.owes for unit in made.units.values())
