import sqlite3
from contextlib import closing

import pytest


def exported(fieldapp, *before, after=()):
    return fieldapp.json(*before, "export", "sectors", *after)


def test_commands_act_on_the_newest_incident_unless_told(fieldapp):
    first = fieldapp("new", "Séisme", "--exercise").stdout.strip()
    fieldapp("new", "Crue")
    assert exported(fieldapp)["incident"] == "Crue"
    assert exported(fieldapp, "--incident", "seisme")["exercise"] is True
    assert exported(fieldapp, after=("--incident", first[:8]))["incident"] == "Séisme"
    assert "Crue" in fieldapp.refused("check", "--incident", "Feu")


def test_the_data_option_beats_the_environment_on_either_side(fieldapp, tmp_path):
    fieldapp("--data", tmp_path / "other", "new", "Ailleurs")
    assert exported(fieldapp, after=("--data", tmp_path / "other"))["incident"] == "Ailleurs"
    assert "no incident yet" in fieldapp.refused("check")


def test_the_demo_becomes_the_current_incident(fieldapp):
    fieldapp("demo", "--worksites", 2, "--seed", 5)
    report = fieldapp.json("report", "all")
    assert (report["exercise"], report["worksites_identified"]) == (True, 2)


@pytest.mark.parametrize(
    ("words", "environment", "start"),
    [
        ((), {}, "The journal"),
        ((), {"LANG": "fr_FR.UTF-8"}, "Le journal"),
        ((), {"LANG": "fr_FR.UTF-8", "LC_ALL": "de_DE"}, "The journal"),
        (("--lang", "fr"), {}, "Le journal"),
        (("--lang", "en"), {"LANG": "fr_CA"}, "The journal"),
    ],
)
def test_the_language_is_the_option_or_the_locale(fieldapp, tablet, words, environment, start):
    assert fieldapp("check", *words, **environment).stdout.startswith(start)


def test_check_finds_a_state_that_the_journal_does_not_give(fieldapp, tablet):
    with closing(sqlite3.connect(tablet.store.path)) as db, db:
        db.execute("DELETE FROM log")
    assert "does not match the journal" in fieldapp.refused("check")
