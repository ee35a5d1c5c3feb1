import uuid

from playwright.sync_api import expect

from fieldapp.operations import log, worksites
from support.browser import PHONE, Screen, launch_options

AWAY = ["net::ERR_", "htmx:"]
ADD = """async ([path, fields, more]) => {
    const from = (name) => import(new URL(`offline/${name}.js`, document.querySelector(
        "script[src*='js/app.js']").src));
    const [{ add }, { derivedId, newKey }] = await Promise.all([from("outbox"), from("ids")]);
    const key = newKey();
    const makes = [await derivedId(key, 1)];
    const url = document.getElementById("app").dataset.incident + path;
    await add({ key, url, fields: Object.entries(fields), makes, label: path, ...more });
    return [key, makes[0]];
}"""


def texts(tablet):
    return [line["text"] for line in tablet.ask(log.lines)]


def test_a_lost_reply_is_saved_once(tablet, serve, browse):
    screen = browse(serve())
    screen.allowed += AWAY
    screen.go("log/new")
    screen.fill("What happened?", "Deux\nlignes")
    screen.page.route("**/log/new", lambda route: (route.fetch(), route.abort()), times=2)
    screen.page.get_by_role("button", name="Save", exact=True).dblclick()
    screen.sees("Kept on this device.", "#toast")
    screen.sees("Deux", "#results")
    screen.sees("All saved", "#outbox")
    assert texts(tablet).count("Deux\nlignes") == 1


def test_an_entry_outlives_browser_and_server(tablet, serve, playwright, tmp_path):
    def launch():
        context = playwright.chromium.launch_persistent_context(
            tmp_path / "profile",
            locale="en-GB",
            has_touch=True,
            service_workers="block",
            **launch_options(),
        )
        return Screen(context, server.url)

    server = serve()
    screen = launch()
    screen.go("worksites/new")
    screen.fill("Address", "2 rue Haute")
    server.kill()
    screen.tap("Create")
    screen.sees("1 waiting", "#outbox")
    screen.context.close()
    server.start()
    screen = launch()
    screen.go("/")
    screen.sees("All saved", "#outbox")
    screen.context.close()
    [made] = tablet.ask(lambda state: state.find("worksite"))
    assert made["address"] == "2 rue Haute"


def test_a_rejected_entry_holds_up_only_its_own_and_is_corrected(tablet, serve, browse):
    other = tablet.do(worksites.create, {})
    screen = browse(serve(), PHONE)
    screen.allowed += ["status of 404"]
    page = screen.page
    screen.go("log")
    typed = {"address": "2 rue Haute", "position": "nulle part"}
    key, site = page.evaluate(ADD, ["worksites/new", typed, {"kind": "worksite"}])
    assert site == uuid.uuid5(uuid.NAMESPACE_OID, f"{key}/1").hex
    page.evaluate(ADD, [f"worksites/{site}/locations/new", {"live": "2"}, {}])
    page.evaluate(ADD, [f"worksites/{'f' * 32}/locations/new", {"live": "9"}, {}])
    page.evaluate(ADD, [f"log/new?worksite={other}", {"text": "Sans rapport"}, {}])
    screen.sees("2 to correct", "#outbox")
    screen.tap(page.locator("#outbox"))
    expect(page.locator("#outbox-list li")).to_have_count(3)
    screen.sees("Waits for an earlier entry", "#outbox-list li:nth-child(2)")
    assert "1 · Sans rapport" in texts(tablet)
    screen.tap("Discard it", "#outbox-list li:nth-child(3)")
    screen.tap("Discard for good")
    expect(page.locator("#outbox-list li")).to_have_count(2)

    screen.tap("Correct it")
    expect(page.locator("[name=position]")).to_have_value("nulle part")
    page.locator("[name=position]").fill("")
    screen.tap("Create")
    screen.sees("All saved", "#outbox")
    made = tablet.ask(lambda state: state.get("worksite", site))
    assert (made["address"], made["trapped"]) == ("2 rue Haute", 2)
