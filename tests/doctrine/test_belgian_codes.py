import re
from itertools import pairwise

import pytest

from fieldapp.doctrine import belgian_codes
from fieldapp.doctrine.text import fold

MENDED = {
    "brousailles": "broussailles",
    "personel": "personnel",
    "mediacle": "medicale",
    "electrocute$": "electrocutee",
    "abris": "abri",
    "debites": "debits",
    "de tirs": "de tir",
    "en l'eau": "a l'eau",
}


def letters(text):
    return re.sub(r"[^a-z0-9+>/]", "", fold(text))


def scanned(table):
    found = {}
    for line in table.replace("<br>", " ").splitlines():
        cells = [cell.strip() for cell in line.split("|")]
        for code, words in pairwise(cells):
            if re.fullmatch(r"[0-9.]+", code):
                words = fold(words)
                for slip, mended in MENDED.items():
                    words = re.sub(slip, mended, words)
                found[code.rstrip(".")] = letters(words)
    return found


def test_the_five_tables_are_those_of_the_circular(shared):
    source = (shared / "sources/rapport-intervention-belge.txt").read_text("utf-8")
    tables = re.split(r"\(tableau [1-5]\)", source.partition("TYPES D'INCIDENTS")[2])[1:]
    ours = [
        {code: letters(words) for code, words in belgian_codes.names()[name].items()}
        for name in belgian_codes.TABLES
    ]
    assert ours == [scanned(each) for each in tables]
    assert [len(each) for each in ours[2:]] == [16, 9, 6]


def test_dangerous_cargo_is_under_boat_accidents():
    labels = {each.code: each.label for each in belgian_codes.codes("incidents")}
    assert labels["4.4.2"] == "4.4.2 Accident de bateau · Avec matières dangereuses"
    assert labels["10.4.2"] == "10.4.2 Accident de bateau + AMU · Avec matières dangereuses"
    assert labels["2.1.1"] == "2.1.1 Matières dangereuses · Général"
    assert "4.4" not in labels
    assert len({label.partition(" ")[2] for label in labels.values()}) == len(labels)


@pytest.mark.parametrize(
    ("search", "codes"),
    [
        ("GUEPES", ["3.14.3"]),
        ("1.1", ["1.1.1"]),
        ("13", ["13.1", "13.2"]),
        ("bateau amu", ["7.10.6", "10.4.1", "10.4.2"]),
        ("12", ["12"]),
    ],
)
def test_a_search_is_by_code_or_word(search, codes):
    assert [e.code for e in belgian_codes.codes("incidents") if e.answers(search)] == codes
