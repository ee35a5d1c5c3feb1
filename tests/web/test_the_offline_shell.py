"""The shell is stored for days, so it must hold nothing that goes out of date."""

from fieldapp.web.app import create_app
from support import scene


def test_the_shell_holds_no_incident_data(tablet):
    sector = scene.sector(tablet, "A")
    worksite = scene.worksite(tablet, sector, name="Moulin Varenne", position=[44.1234, 5.4321])
    scene.location(tablet, worksite, live=2)
    team = scene.team(tablet, "SGP-77")
    client = create_app(tablet.folder).test_client()
    shell = client.get(client.get("/worksites").location.replace("worksites", "offline"))
    assert shell.status_code == 200
    held = (sector, worksite, team, "Moulin", "SGP-77", "44.123", "deadline-strip")
    assert [each for each in held if each in shell.text] == []
