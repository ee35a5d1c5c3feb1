from itertools import pairwise

import pytest

from fieldapp.doctrine import reading, spelling
from fieldapp.doctrine.names import Register
from fieldapp.doctrine.speech import Part

CODES = {"B-2a", "A-12", "A-FRA01-0056"}
REGISTER = Register(
    ["DUPONT Hélène", "Jean de La Fontaine", "Li Wu", "Petit Marc", "femme inconnue", "N’Guyen"]
)


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("Chantier B-2a, puis A-12.", "Chantier Bravo 2 Alfa, puis Alfa 12."),
        ("À A-FRA01-0056", "À Alfa Foxtrot Romeo Alfa 01 0056"),
        ("Chef de secteur B de sous-secteur A.1.", "Chef de secteur Bravo de sous-secteur Alfa 1."),
        ("Secteurs A, B et C", "Secteurs Alfa, Bravo et C"),
        ("A 3 m, catégorie A, escalier B, par l’A12, SGP-1, B-9, A-123", None),
        ("Le secteur a tenu. Secteur Bas. Secteur SD.", None),
    ],
)
def test_only_real_codes_and_sectors_are_spelt(written, said):
    assert spelling.spelt_out(written, CODES.__contains__, {"A", "A.1", "B"}) == (said or written)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("helene dupont appelle, Dupont, HÉLÈNE aussi", ["helene dupont", "Dupont, HÉLÈNE"]),
        ("He\u0301le\u0300ne répond, la fille d’Hélène non", ["He\u0301le\u0300ne", "Hélène"]),
        ("M. Jean de La Fontaine", ["Jean de La Fontaine"]),
        ("wu li et Mme Li", ["wu li", "Li"]),
        ("M. Petit, marc petit, la cave de Petit", ["Petit, marc petit", "Petit"]),
        ("madame N'GUYEN", ["N'GUYEN"]),
        ("Petit feu près de la fontaine, une femme inconnue, Dupontel, le marché", []),
    ],
)
def test_names_are_found_however_they_are_typed(text, names):
    assert [text[start:end] for start, end in REGISTER.spans(text)] == names


def test_a_pause_comes_about_every_forty_words_even_within_one_sentence():
    text = " ".join(f"mot{n}" for n in range(200))
    lines = reading.lines([Part("JE VOIS", [text])])
    assert " ".join(line.text for line in lines) == text
    pauses = [int(line.text.split()[0][3:]) for line in lines if line.pause]
    assert all(28 <= after - before <= 52 for before, after in pairwise([0, *pauses]))
    assert 200 - pauses[-1] <= 52


def test_a_sentence_that_moves_to_another_heading_has_changed():
    before = [Part("", ["Numéro 1."]), Part("JE PRÉVOIS", ["Étaiement. Relève."])]
    now = [
        Part("", ["Numéro 2."]),
        Part("JE PRÉVOIS", ["Relève."]),
        Part("JE FAIS", ["Étaiement."]),
    ]
    assert [line.text for line in reading.lines(now, before) if line.changed] == ["Étaiement."]
    assert reading.dropped(now, before) == [("JE PRÉVOIS", "Étaiement.")]
