import json
import os

import pytest

from fieldapp.web.app import create_app
from support.joining import invite, joined, stranger

COOKIE = "__Host-fieldapp_device"
WRONG = {"code": "This code is wrong or has expired. Check it, or ask for another."}


def test_a_stranger_is_led_to_join_and_then_signs_the_log(visitor):
    code = invite(visitor, "leader")
    phone = stranger(visitor.app).open("/", 401).follow("Enter a code")
    assert list(phone.refused(code=code)) == ["person"]
    sloppy = code.lower().replace("-", " ").replace("0", "o").replace("1", "l")
    assert phone.submit(code=sloppy, person="Camille", unit="SGP-1").title == "Worksites"
    phone.go("log/new").submit(text="Sur place")
    assert "Camille · SGP-1" in visitor.go("log").text()
    tablet_list = visitor.go("devices").text("#devices")
    assert "Camille · SGP-1 Team leader · last seen" in tablet_list


def test_the_token_is_in_a_guarded_cookie_and_only_its_hash_is_on_disk(visitor, tablet):
    phone = joined(visitor, "chief")
    for name in (COOKIE, "fieldapp_person"):
        cookie = phone.client.get_cookie(name)
        assert (cookie.secure, cookie.http_only, cookie.same_site) == (True, True, "Lax")
    file = tablet.folder.path / "sharing" / "devices.json"
    assert phone.client.get_cookie(COOKIE).value not in file.read_text()
    assert os.name == "nt" or file.stat().st_mode & 0o077 == 0
    thief = stranger(visitor.app)
    thief.client.set_cookie(COOKIE, next(iter(json.loads(file.read_text()))))
    thief.go("worksites", 401)


@pytest.mark.parametrize("time", ["12:15", "11:59"])
def test_a_code_lasts_fifteen_minutes_and_no_longer_if_the_clock_goes_back(visitor, tablet, time):
    code = invite(visitor, "leader")
    tablet.clock.set("12:14")
    stranger(visitor.app).open(f"/join?code={code}").submit(person="Early")
    tablet.clock.set(time)
    assert stranger(visitor.app).open(f"/join?code={code}").refused(person="Late") == WRONG


def test_a_cancelled_code_is_refused(visitor):
    code = invite(visitor, "leader")
    visitor.submit("Cancel the code")
    assert stranger(visitor.app).open("/join").refused(code=code, person="Camille") == WRONG


def test_a_guesser_waits_a_minute_and_holds_up_nobody_else(visitor, tablet):
    code = invite(visitor, "leader")
    guesser = stranger(visitor.app, "192.168.43.66").open("/join")
    for guess in ("AAAA-AAAA", "é", "-", "%s", "BBBBBBBB"):
        assert guesser.refused(code=guess, person="X") == WRONG
    assert guesser.refused(code=code) == {"code": "Too many wrong codes. Try again in 60 s."}
    joined(visitor, "leader")
    tablet.clock.set("12:01")
    guesser.submit(code=code)


def test_revoking_holds_at_once_and_after_a_restart(visitor, tablet):
    lost, kept = joined(visitor, "leader", "Lost"), joined(visitor, "commander", "Kept")
    form = lost.go("log/new").form(text="Too late")
    kept.go("devices").submit("Revoke")
    assert "must join again" in lost.send(form, 401, headers={"HX-Request": "true"}).text(".toast")
    assert lost.send(form, 401, headers={"X-Outbox": "1"}).response.json["state"] == "waiting"
    assert "Too late" not in visitor.go("log").text()
    restarted = create_app(tablet.folder)
    for before, status in ((lost, 401), (kept, 200)):
        after = stranger(restarted)
        after.client.set_cookie(COOKIE, before.client.get_cookie(COOKIE).value)
        after.go("worksites", status)


def test_joining_again_replaces_the_device_and_leaving_removes_it(visitor, tablet):
    phone = joined(visitor, "leader")
    phone.open("/join").submit(code=invite(visitor, "chief"))
    tablet.clock.set("12:40")
    phone.reload()
    [row] = visitor.go("devices").texts(".device small")
    assert row.startswith("Sector chief") and row.endswith("12:40")
    phone.open("/leave", 204, method="POST")
    assert [phone.client.get_cookie(name) for name in (COOKIE, "fieldapp_person")] == [None, None]
    assert visitor.reload().text("#devices") == "No device has joined yet."


def test_a_damaged_list_of_devices_lets_nobody_in_and_people_can_join_again(visitor, tablet):
    phone = joined(visitor, "leader")
    (tablet.folder.path / "sharing" / "devices.json").write_text("[1")
    after = stranger(create_app(tablet.folder))
    after.client.set_cookie(COOKIE, phone.client.get_cookie(COOKIE).value)
    after.go("worksites", 401)
    joined(type(visitor)(after.app), "leader")


def test_a_device_stays_in_its_incident_when_the_tablet_opens_another(visitor):
    phone = joined(visitor, "commander")
    own = phone.path
    visitor.open("/incidents").submit(name="Autre", exercise="No")
    assert phone.open("/").path == own
    assert "Autre" not in phone.go("worksites", 403).text("html")
    phone.go("devices/invitations/commander", 403, method="POST")
    assert visitor.go("devices").text("#devices") == "No device has joined yet."
