import gzip

from playwright.sync_api import expect

from support.addresses import national
from support.browser import PHONE
from support.features import load


def test_an_address_gives_a_position_and_a_position_an_address(tablet, serve, browse):
    screen = browse(serve(), PHONE)
    page = screen.page
    address, position = page.locator("[name=address]"), page.locator("[name=position]")
    screen.go("worksites/new")
    expect(page.locator("fa-address")).to_have_count(0)
    load(tablet, gzip.compress(national()), "addresses")
    screen.go("worksites/new")

    def choose(text, result):
        address.fill(text)
        page.locator(".is-text .address", has_text=result).click()

    choose("120 av st eloi", "120 Avenue")
    expect(position).to_have_value("43.705000, 7.260000")
    choose("oeillet 3", "l'Œillet <b>")
    expect(position).to_have_value("43.800000, 7.100000")
    position.fill("43.7005, 7.26")
    choose("8 bd novembre", "8 Boulevard")
    expect(position).to_have_value("43.7005, 7.26")
    page.locator(".address", has_text="33 m away").click()
    expect(address).to_have_value("12 bis Avenue Saint-Éloi, Valbrune")
    screen.tap("Create")
    screen.sees("12 bis Avenue Saint-Éloi")

    page.goto(f"{page.url}/edit")
    choose("120 eloi", "120 Avenue")
    expect(address).to_have_value("120 Avenue Saint-Éloi, Valbrune")

    screen.go("map")
    page.wait_for_selector("fa-map[data-ready]")
    page.locator("[name=q]").fill("mas perdu")
    page.locator(".address").click()
    screen.sees("Le Mas Perdu, Roquefine", ".address-label")
    expect(page.locator(".address-label")).to_be_in_viewport()
