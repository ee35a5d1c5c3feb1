import pytest

from fieldapp.journal.transaction import Submission
from fieldapp.operations import amendments, register, teams, victims
from fieldapp.refusal import Refusal
from support.features import load, stored
from support.scene import counted, evening, location, read, sector, team, worksite
from support.tablet import paris

ROSTER = """ÉQUIPE;chef d'unité;Classe;EFFECTIF;État;Secteur
SDIS 26;Hélène Roux;Lourde;42;au repos;b
VSAV 1;;engin;3,0;;
Cyno;;chiens;;En route;"""
VICTIMS = """Chantier;NOM;Prénom;Catégorie;Sexe;Âge;Heure de découverte;Passage au PMA
a1;Faure;Léa;urgence absolue;Femme;34 ans;20/12/2026 23h50;0h20
A 01;;;ur;H;;14h05;
chantier A–1;;;UR;M;;14:05;
A-1;Blanc;;Décédé;;;02/12/26 9h;"""


@pytest.fixture
def tablet(tmp_path):
    tablet = evening(tmp_path)
    tablet.site = worksite(tablet, sector(tablet))
    return tablet


def columns(records, *keys):
    return [tuple(each.get(key) for key in keys) for each in records]


def test_a_roster_becomes_teams_once(tablet):
    outcome = load(tablet, ROSTER.encode("cp1252"), "teams", "r.csv")
    found = tablet.ask(teams.standings)
    assert columns([each.team for each in found], "name", "leader", "team_class", "strength") == [
        ("Cyno", None, "other", None),
        ("SDIS 26", "Hélène Roux", "heavy", 42),
        ("VSAV 1", None, "vehicle", 3),
    ]
    assert [each.state for each in found] == ["expected", "resting", "available"]
    assert tablet.get("sector", found[1].sector)["letter"] == "B"
    assert "Classed as “other”, having no known class: no. 4." in outcome.remarks
    assert load(tablet, ROSTER, "teams", "r.csv")[2:] == (0, 3)


def test_a_team_already_there_is_left_as_it_is(tablet):
    team(tablet, "sdis 26", strength=10)
    outcome = load(tablet, ROSTER, "teams", "r.csv")
    assert outcome[2:] == (2, 1)
    assert "not changed: no. 2." in " ".join(outcome.remarks)


def test_victims_join_the_register_and_no_report(tablet):
    before, submission = counted(tablet, "victims"), Submission()
    outcome = load(tablet, VICTIMS, "victims", "v.csv", submission)
    lines = sorted(stored(tablet, "victim"), key=lambda each: each["number"])
    assert columns(lines, "names", "triage", "sex", "age", "found_at", "pma_at") == [
        ("Faure Léa", "ua", "F", 34, paris("2026-12-20 23:50"), paris("00:20")),
        (None, "ur", "M", None, paris("14:05"), None),
        (None, "ur", "M", None, paris("14:05"), None),
        ("Blanc", "dcd", None, None, paris("2026-12-02 09:00"), None),
    ]
    assert tablet.ask(register.totals, "all") == (1, 1, 2, 0, 0)
    assert counted(tablet, "victims") == before
    said = " ".join(outcome.remarks)
    assert "register’s totals only" in said
    assert "unless marked on the worksite’s page: no. 5." in said
    tablet.clock.set("2026-12-22 20:00")
    assert load(tablet, VICTIMS, "victims", "v.csv")[2:] == (0, 4)
    tablet.do(amendments.undo, submission.key)
    assert stored(tablet, "victim") == []


def test_someone_already_brought_out_is_not_listed_twice(tablet):
    place = location(tablet, tablet.site)
    tablet.do(victims.mark, place, "live")
    tablet.do(victims.mark, place, "extracted")
    outcome = load(tablet, "worksite,number,triage\nA-1,1,UA\nA-1,2,UR", "victims", "v.csv")
    assert outcome[2:] == (1, 1)
    assert tablet.get("worksite", tablet.site)["rescued"] == 1
    assert read(tablet, tablet.site, "rescued", "dead") == (1, 0)


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("teams", "team;strength\nA;4\nB;douze", "Line 3: Strength must be .* not “douze”"),
        ("teams", "team;strength\nA;4\na;5", "Line 3: a is also given at no. 2"),
        ("teams", "team;strength\nA;4\n;5", "Line 3: The team has no name"),
        ("victims", "nom;age\nFaure;4", "No column gives “Worksite”"),
        ("victims", "chantier;age\nA-1;4\nB-7;5", "Line 3: No worksite has the code “B-7”"),
        ("victims", "chantier;triage\nA-1;UA\nA-1;grave", "Line 3: Category cannot be “grave”"),
        ("victims", "chantier;heure\nA-1;12/21/2026 14h05", "Line 2: .* Write the day first"),
        ("victims", "chantier;heure\nA-1;22/12/2026 14h05", "Line 2: .* is in the future"),
        ("victims", "chantier;sinus\nA-1;007\nA-1;007", "Line 3: SINUS 007 is also given"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_added(tablet, kind, text, cause):
    with pytest.raises(Refusal, match=cause):
        load(tablet, text, kind, "file.csv")
    assert stored(tablet, "team") == stored(tablet, "victim") == []


def test_a_victim_list_with_totals_counts_and_dates_in_words(tmp_path):
    tablet = evening(tmp_path)
    worksite(tablet, sector(tablet))
    rows = [
        "Chantier;Nom;Date;Heure;Nombre",
        "A-1;Faure;lundi 21 déc. 2026;14h05;1",
        "A-1;Total;;;2",
    ]
    outcome = load(tablet, "\n".join([*rows, "A-1;Roy;20/12/2026;;"]), "victims", "v.csv")
    found = {each["names"]: each["found_at"] for each in stored(tablet, "victim")}
    assert found == {"Faure": paris("14:05"), "Roy": paris("20:00")}
    assert "Left out, being a total: no. 3." in outcome.remarks
    assert "Dated as of this import, having a date but no time: no. 4." in outcome.remarks
    with pytest.raises(Refusal, match="Line 2: A row is one person, but this one counts 3"):
        load(tablet, "Chantier;Catégorie;Nombre\nA-1;UA;3", "victims", "v.csv")


def test_a_header_may_have_a_unit_or_be_cut_by_a_shapefile(tmp_path):
    tablet = evening(tmp_path)
    load(tablet, "Équipe;Effectif (pers.);chef_d_uni\nSGP-1;12;Noël", "teams", "t.csv")
    assert [(it["strength"], it["leader"]) for it in stored(tablet, "team")] == [(12, "Noël")]
