from fieldapp.journal.folder import DataFolder
from fieldapp.web.app import create_app
from support.visitor import Visitor


def test_the_first_screen_starts_an_incident_and_learns_who_i_am(tmp_path):
    folder = DataFolder(tmp_path)
    visitor = Visitor(create_app(folder)).open("/")
    assert visitor.refused(person="Lt Hélène Roux").keys() == {"name", "exercise"}
    visitor.submit(name="Séisme", exercise="No")
    assert (visitor.title, visitor.text(".brand")) == ("Worksites", "Séisme")
    assert not visitor.texts("header .exercise")
    assert "Lt Hélène Roux" in visitor.follow("Command").follow("Log").text()
    folder.close()


def test_a_double_tap_starts_one_incident(visitor, tablet):
    form = visitor.open("/incidents").form(name="Séisme", exercise="Yes")
    visitor.send(form).send(form)
    assert len(tablet.folder.incident_ids()) == 2


def test_an_old_tab_writes_to_its_own_incident(visitor):
    form = visitor.go("log/new").form(text="Réplique")
    visitor.open("/incidents").submit(name="Autre", exercise="Yes")
    assert visitor.send(form).text(".brand") == "Essai"
    assert "Réplique" not in visitor.go("log").text()
    assert "Réplique" in visitor.open("/incidents").submit("Essai").go("log").text()


def test_the_language_follows_the_browser_until_one_is_chosen(visitor):
    french = visitor.another("fr-CA,en;q=0.5")
    assert french.title == "Chantiers"
    assert french.follow("Victimes").submit("English").title == "Victims"
