"""From the orders to the handover, with every fact typed once."""

from playwright.sync_api import expect

from support.clocked import catch_up
from support.filling import pdf_text


def test_a_column_goes_through_its_day_and_types_no_fact_twice(tablet, clocked, browse):
    screen = browse(clocked)
    page, strip, typed = screen.page, screen.page.locator("fa-due-strip"), []

    def type_in(name, text):
        typed.append(text)
        page.locator(f'[name="{name}"]').fill(text)

    def at(time):
        tablet.clock.set(time)
        catch_up(screen)

    def start(title):
        screen.go("documents")
        screen.tap(page.locator("a.filling", has_text=title))
        screen.tap("New")

    def save_and_issue():
        screen.tap("Save")
        screen.tap("Issue")

    # Orders
    screen.go("teams/new")
    type_in("name", "USAR 13")
    screen.tap("Medium")
    screen.tap("Save")
    start("Preparatory order")
    type_in("deputy", "Cne Vidal")
    type_in("travel_channel", "Canal 612")
    save_and_issue()
    start("Movement order")
    type_in("destination", "Stade de Valmeyre")
    save_and_issue()
    for known in ("Cne Vidal", "Canal 612"):
        screen.sees(known, "main")
    screen.go("sectors/new")
    type_in("chief", "Ltn Faure")
    screen.tap("Save")

    # Arrival, and an ambiance on time
    at("10:00")
    screen.go("worksites/new")
    type_in("address", "4 rue des Tanneurs")
    screen.tap("Create and classify")
    type_in("missing", "3")
    screen.tap("Gas")
    screen.tap("Save")
    site = page.url.removeprefix(clocked.url).partition("?")[0]
    screen.tap("Assign a team")
    screen.tap("Save")
    at("10:03")
    screen.sees("A-1 · Ambiance in 2 min", "fa-due-strip")
    screen.tap(strip.locator(".first"))
    screen.tap("Edit")
    screen.tap(page.locator('fa-stepper:has([name="asks.cyno.count"]) [data-step="1"]'))
    screen.tap("Save")
    for said in ("de USAR 13", "Alfa 1", "4 rue des Tanneurs", "3 personnes disparues", "gaz"):
        screen.sees(said, ".script")
    screen.tap("Mark as sent")
    expect(strip).to_be_hidden()
    start("Initial order")
    save_and_issue()
    for known in ("Ltn Faure", "USAR 13", "Gas"):
        screen.sees(known, "main")

    # A renseignement that is late, and repeats the request
    at("10:27")
    screen.sees("7 min late", "fa-due-strip")
    screen.tap(strip.locator(".first"))
    screen.tap("Edit")
    screen.tap(page.locator('fa-stepper:has([name="asks.cyno.count"]) [data-step="1"]'))
    screen.tap("Save")
    screen.tap("Mark as sent")
    screen.go(site)
    screen.sees("Renseignement sent at 10:27, 7 min late.")

    # The request, through to its arrival
    screen.go("requests")
    expect(page.locator("#open .row strong")).to_have_text(["1 × Dog unit"])
    screen.tap("Granted")
    screen.tap("30")
    screen.tap("Save")
    screen.sees("Expected 10:57", "#open")
    at("11:00")
    screen.tap("Arrived")
    screen.tap("Add as a team")
    screen.sees("1 × Dog unit", "#ended")
    screen.go("command")
    screen.sees("Dog unit 1", "main")

    # Handover
    screen.tap("Handover")
    type_in("outgoing", "Cdt Morel")
    type_in("incoming", "Cdt Lenoir")
    type_in("notes", "Étayer avant de percer")
    screen.tap("Give the brief")
    brief = pdf_text(screen.download("PDF"))
    for known in ("USAR 13", "Dog unit 1", "A-1", "Gas", "Étayer avant de percer"):
        assert known in brief
    assert len(typed) == len(set(typed)) == 10
