from playwright.sync_api import expect

from support.browser import PHONE
from support.filling import pdf_text


def pick(screen, name, search, label):
    screen.tap(screen.page.locator(f'fa-picker:has([name="{name}"]) [data-search]'))
    screen.fill("Code or word", search)
    expect(screen.page.locator("dialog.picker .row")).to_have_text([label])
    screen.tap(label, "dialog.picker")


def test_a_report_is_coded_by_search_survives_a_reload_and_is_issued(tablet, clocked, browse):
    screen = browse(clocked, PHONE)
    screen.go("documents/be-report/edit")
    screen.page.locator("[name=zone]").fill("Val d’Orne")
    screen.page.locator("[name=alert_at]").fill("2026-12-20T23:50")
    pick(
        screen, "found.0.code", "GUEPES", "3.14.3 Animal dangereux · Destruction de nids de guêpes"
    )
    screen.tap("Add a line", "[data-key=found]")
    pick(screen, "found.1.code", "1.1", "1.1.1 Incendie général · Général")
    screen.tap(screen.page.locator("[data-key=buildings] [data-search]"))
    screen.fill("Code or word", "creches")
    screen.page.keyboard.press("Enter")
    expect(screen.page.locator("dialog.picker")).to_have_count(0)
    screen.page.reload()
    screen.settle()
    expect(screen.page.locator('[name="found.1.code"]')).to_have_value("1.1.1")
    screen.tap("Yes", "fieldset:has([name=competent])")
    screen.tap("Save")
    screen.tap("Issue")
    screen.sees("Correct")
    printed = pdf_text(screen.download("PDF"))
    for words in (
        "Val d’Orne",
        "2026-12-20",
        "5.4 Soins",
        "3.14.3 Animal dangereux",
        "1.1.1 Incendie général",
    ):
        assert words in printed
