"""The shell's screens, used with the server stopped, and what the server then makes of it."""

from playwright.sync_api import expect

from fieldapp.journal.transaction import Submission
from fieldapp.operations import classification, register, victims
from support import scene
from support.browser import PHONE
from support.pictures import picture

MARKUP = "<b>École</b> {{6*7}}"


def out_of_range(browse, server, **options):
    screen = browse(server, PHONE, service_workers="allow", **options)
    screen.allowed += ["net::ERR_", "Failed to fetch"]
    screen.go("worksites")
    expect(screen.page.locator("html[data-ready-offline]")).to_be_attached()
    screen.page.evaluate(
        """async () => {
            const folder = document.querySelector("script[src$='app.js']").src;
            const { refresh } = await import(new URL("offline/pack.js", folder));
            await refresh(location.pathname);
        }"""
    )
    server.kill()
    screen.page.reload()
    screen.sees("Data as of")
    return screen


def test_a_worksite_is_named_classified_and_emptied_out_of_range(browse, serve, tablet):
    scene.worksite(tablet, scene.sector(tablet, "A"), address="1 rue Haute")
    server = serve()
    here = {"latitude": 43.613, "longitude": 3.9309}
    screen = out_of_range(browse, server, geolocation=here, permissions=["geolocation"])
    page = screen.page

    screen.tap("New worksite")
    screen.fill("Position", "somewhere")
    screen.fill("Name of the place", "x" * 81)
    screen.tap("Create")
    screen.sees("81 characters: the limit is 80.")
    screen.sees("give decimal degrees")
    screen.fill("Name of the place", MARKUP)
    screen.tap("GPS")
    expect(page.get_by_label("Position")).to_have_value("43.613000, 3.930900")
    screen.tap("Create and classify")
    code = page.locator(".to-paint strong").inner_text()
    page.locator("[name=confirmed_live]").fill("2")
    page.locator("[name=missing]").fill("1")
    screen.tap("Level 4 (full)")
    screen.sees("Confirmed live victims, level 4 needed", ".verdict")
    screen.tap("Gas")
    screen.tap("Save")
    screen.sees("so they are at least 2")
    page.locator("[name=missing]").fill("3")
    screen.tap("Save")
    screen.sees("Hazards: Gas")
    screen.sees(MARKUP, ".heading")

    screen.tap("Place the V")
    screen.tap("Deceased")
    screen.tap("Undo", "#toast")
    screen.sees("Undone")
    screen.tap("One extracted alive")
    screen.tap("UA · immediate")
    screen.fill("Names", "Odile Varenne")
    screen.tap("Save")
    screen.tap(page.get_by_role("img", name="V L-2 struck L-1", exact=True))
    screen.tap("Extracted alive")
    page.locator("[name=people]").fill("2")
    screen.tap("Save")
    screen.sees("than are confirmed there (1)")
    screen.tap("Back")
    photo = {"name": "IMG_0001.jpg", "mimeType": "image/jpeg", "buffer": picture()}
    page.get_by_label("Choose photos").set_input_files(photo)
    expect(page.locator(".gallery img")).to_have_count(1)
    page.reload()
    expect(page.locator(".figure strong")).to_have_text(["1", "2", "1", "0"])

    screen.tap("Victims", ".tabs")
    screen.sees("This page needs the server")
    screen.tap("Worksites", "main")
    screen.fill("Code, address or name", "ecole")
    expect(page.locator(".row.worksite .code")).to_have_text([code])
    screen.tap(page.locator(".row.worksite"))
    screen.tap("Add a note")
    screen.tap("Save")
    screen.sees("This is needed.")
    screen.fill("What happened?", "Gaz coupé")
    page.locator("h1").tap()

    server.start()
    screen.sees("Nothing waits to be sent.")
    page.wait_for_timeout(3500)  # a whole turn of the watch, which must leave the form alone
    expect(page.locator("fa-offline textarea")).to_have_value("Gaz coupé")
    screen.tap("Save")
    expect(page.locator("fa-offline")).to_have_count(0)
    screen.sees("Gaz coupé")

    saved = tablet.ask(lambda state: state.find("worksite"))[-1]
    facts = ("code", "name", "position", "letter", "trapped", "rescued", "dead", "hazards")
    assert [saved[key] for key in facts] == [code, MARKUP, [43.613, 3.9309], "B", 1, 1, 0, ["gas"]]
    (line,) = tablet.ask(register.lines, "all")
    assert (line["triage"], line["names"]) == ("ua", "Odile Varenne")
    assert len(tablet.ask(lambda state: state.find("photo"))) == 1


def test_only_real_changes_are_sent_and_an_undo_reaches_what_did_arrive(browse, serve, tablet):
    worksite = scene.worksite(tablet, scene.sector(tablet, "A"))
    tablet.do(classification.classify, worksite, {"floors": 3, "hazards": ["gas"], "missing": 4})
    location = scene.location(tablet, worksite, live=2)
    server = serve()
    screen = out_of_range(browse, server)
    screen.tap(screen.page.locator(".row.worksite"))
    screen.tap("Classify")
    screen.tap("Gas")
    screen.tap("Level 3 (rapid)")
    screen.tap("Save")
    screen.tap("One has died")
    screen.sees("2 entries wait")
    key = screen.page.evaluate(
        """async () => {
            const folder = document.querySelector("script[src$='app.js']").src;
            const { entries } = await import(new URL("offline/outbox.js", folder));
            return (await entries()).at(-1).key;
        }"""
    )
    # As if that mark had arrived and only its reply was lost.
    tablet.store.submit(Submission(key=key), lambda tx: victims.mark(tx, location, "died"))
    screen.tap("Undo", "#history")
    screen.sees("Undone")
    tablet.do(classification.classify, worksite, {"floors": 5})

    server.start()
    expect(screen.page.locator("fa-offline")).to_have_count(0)
    found = scene.read(tablet, worksite, "floors", "letter", "trapped", "dead")
    assert found == (5, "A", 2, 0)
    assert not tablet.get("worksite", worksite).get("hazards")
