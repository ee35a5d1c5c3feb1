import pytest
from pyogrio import raw

from support.clocked import Clocked
from support.joining import stranger


@pytest.fixture
def token(on_site):
    """A-1 is at 43.6, 3.9, with one person out and one still trapped."""
    site = on_site.path
    on_site.follow("Mark victims").submit(live=2)
    on_site.submit("One extracted alive").submit(names="Odile Varenne")
    on_site.open(f"{site}/edit").submit(position="43.6, 3.9", name="Chez Odile Varenne")
    return on_site.go("api").submit(name="Cellule SIG").page.select_one("#token")["value"]


def test_gdal_follows_the_incident_live(tablet, on_site, token, monkeypatch):
    server = Clocked(tablet)
    monkeypatch.setenv("CPL_VSIL_CURL_NON_CACHED", f"/vsicurl/{server.url}")

    def read():
        meta, _ids, _shapes, columns = raw.read(
            f"{server.url}/api/v1/worksites.geojson?token={token}"
        )
        found = dict(zip(meta["fields"], columns, strict=True))
        return list(zip(found["code"], found["trapped"], strict=True))

    try:
        assert read() == [("A-1", 1)]
        on_site.go("worksites/new").submit("Create")
        assert read() == [("A-1", 1), ("A-2", 0)]
    finally:
        server.stop()


def test_a_token_reads_without_names_until_it_is_revoked(tablet, on_site, token):
    ask, bearer = stranger(on_site.app).client.get, {"Authorization": f"Bearer {token}"}
    situation = ask("/api/v1/situation.json", headers=bearer)
    assert situation.json["total"] == {
        "trapped": 1,
        "missing_at_least": 1,
        "worksites_with_unknown_missing": 1,
        "rescued": 1,
        "dead": 0,
    }
    assert [each["sector"] for each in situation.json["sectors"]] == [
        "A",
        None,
    ]  # the team has none
    unchanged = bearer | {"If-None-Match": situation.headers["ETag"]}
    assert ask("/api/v1/situation.json", headers=unchanged).status_code == 304
    [worksite] = ask("/api/v1/worksites.json", auth=("", token)).json
    assert (worksite["code"], worksite["name"]) == ("A-1", "Chez [nom retiré]")
    assert ask("/api/v1/victims.json", headers=bearer).status_code == 404
    assert ask(on_site.go("victims").path, headers=bearer).status_code == 401
    assert on_site.client.get("/api/v1/teams.json").status_code == 401
    assert token not in (tablet.folder.path / "sharing/tokens.json").read_text()
    on_site.go("api").submit("Revoke")
    assert ask("/api/v1/situation.json", headers=unchanged).status_code == 401
