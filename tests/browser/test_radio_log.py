from playwright.sync_api import expect

from support.browser import PHONE
from support.clocked import catch_up


def test_a_fire_from_10_16_to_the_station_with_an_alert_on_a_second_screen(tablet, clocked, browse):
    tablet.do(lambda tx: tx.update("incident", tx.incident["id"], {"sets": ["qc"]}))
    desk, other = browse(clocked), browse(clocked, PHONE)
    desk.go("messages")
    desk.tap("Radio log")
    other.go("map")
    line, keyboard = desk.page.get_by_label("Units and code"), desk.page.keyboard

    def call(time, text, reply):
        tablet.clock.set(time)
        keyboard.insert_text(text)
        keyboard.press("Enter")
        desk.sees(reply, "#radio-last")
        expect(line).to_be_focused()

    line.fill("263 & 448 10-16")
    keyboard.press("Enter")
    expect(desk.page.get_by_label("Address")).to_be_focused()
    expect(line).to_have_value("263 & 448 10-16")
    call("08:01", "12, rue des Sorbiers", "263 et 448 à 8 h 01")

    tablet.clock.set("08:06")
    desk.tap(desk.page.locator("[data-unit='263']"))
    desk.tap(desk.page.locator("[data-code='10-17']"))
    desk.sees("Centrale, deux cent soixante-trois, pour le 12, rue des Sorbiers, 10-17")
    desk.tap("Log it")
    desk.sees("First code after arrival", "#radio-board")
    desk.sees("Autopompe", "[data-board-unit='263']")
    line.focus()
    call("08:07", "263 bungalow habité, feu au sous-sol 10-07", "10-4 à 8 h 07")
    desk.sees("Ten-minute update", "#radio-board")
    tablet.clock.set("08:19")
    catch_up(desk)
    desk.sees("2 min late", "#radio-board")

    call("08:20", "PC 10-12", "10-4 à 8 h 20")
    desk.sees("Alarm level 2", "#radio-board")
    call("08:22", "PC code rouge", "10-4 à 8 h 22")
    catch_up(other)
    other.sees("Withdraw at once", "fa-radio-alert.covers")
    other.tap("Acknowledge")
    expect(other.page.locator("fa-radio-alert:not(.covers)")).to_be_visible()
    expect(desk.page.locator("fa-radio-alert.covers")).to_be_visible()
    other.tap("Lift the alert")
    assert "/map" in other.page.url
    catch_up(desk)
    expect(desk.page.locator("fa-radio-alert")).to_have_count(0)

    call("09:30", "PC 10-26", "10-4 à 9 h 30")
    call("09:35", "263 & 448 10-5", "263 et 448 à 9 h 35")
    desk.sees("Call card open", "#radio-board")
    call("09:50", "263 & 448 10-17 caserne", "263 et 448 à 9 h 50")
    desk.sees("Call card closed", "#radio-board")
    desk.tap("Undo", "#radio-last")
    desk.sees("Call card open", "#radio-board")
