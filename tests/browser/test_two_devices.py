from playwright.sync_api import expect

from support.browser import PHONE

HELD = """async () => ({
  waiting: (await (await import(document.querySelector("script[type=module]").src
    .replace("app.js", "offline/outbox.js"))).entries()).length,
  caches: await caches.keys(), kept: localStorage.getItem("kept") })"""
PLANT = """async () => { localStorage.setItem("kept", "1"); await caches.open("kept"); }"""


def join(browse, server, host, role, name, **options):
    """Certificates have their own tests: here the browser accepts the tablet's."""
    screen = browse(server, ignore_https_errors=True, **options)
    screen.url = server.secure_url
    screen.allowed.append("status of 401")
    screen.go("/")
    enter_code(screen, host, role, name)
    return screen


def enter_code(screen, host, role, name):
    host.go("devices")
    host.tap("Invite", f"#{role}")
    screen.tap("Enter a code")
    screen.fill("Code", host.page.inner_text(f"#{role} .short-code"))
    screen.fill("Your name", name)
    screen.tap("Join")
    expect(screen.page.locator("#role")).to_be_attached()
    screen.settle()


def revoke_with_a_note_waiting(phone, host, text):
    phone.page.goto(phone.page.url.split("/worksites")[0] + "/log/new")
    phone.settle()
    phone.page.locator("[name=text]").fill(text)
    phone.allowed += ["ERR_INTERNET_DISCONNECTED", "htmx:afterRequest", "htmx:sendError"]
    phone.context.set_offline(True)
    phone.tap("Save")
    phone.sees("1 waiting", "#outbox")
    host.go("devices")
    host.tap(host.page.locator(".device", has_text="Camille").get_by_role("button"))
    phone.context.set_offline(False)
    phone.sees("must join again", "#toast")


def test_two_roles_join_over_https_and_see_each_others_work(tablet, serve, browse):
    server = serve(tablet.folder.path, "--lan")
    host = browse(server)
    chief = join(browse, server, host, "chief", "Dominique")
    leader = join(browse, server, host, "leader", "Camille", size=PHONE)
    assert leader.page.url.startswith("https://127.0.0.1:")
    expect(leader.page.get_by_role("link", name="New sector")).to_have_count(0)

    chief.tap("New sector")
    chief.tap("Save")
    chief.tap("Worksites", ".tabs")
    leader.tap("New worksite")
    leader.fill("Address", "2 rue Haute")
    leader.tap("Create")
    leader.sees("A-1")
    chief.sees("2 rue Haute", "#results")

    cookies = leader.context.cookies()
    assert {(c["secure"], c["httpOnly"], c["sameSite"]) for c in cookies} == {(True, True, "Lax")}


def test_waiting_entries_outlive_a_revocation_and_leaving_warns_then_wipes(tablet, serve, browse):
    server = serve(tablet.folder.path, "--lan")
    host = browse(server)
    phone = join(browse, server, host, "leader", "Camille", size=PHONE)
    revoke_with_a_note_waiting(phone, host, "Fuite de gaz")
    enter_code(phone, host, "leader", "Camille")
    host.go("log")
    host.sees("Fuite de gaz")

    revoke_with_a_note_waiting(phone, host, "Jamais envoyé")
    phone.go("/leave")
    phone.page.evaluate(PLANT)
    phone.sees("Leaving destroys them")
    expect(phone.page.get_by_role("button", name="Leave and wipe")).to_be_hidden()
    phone.page.get_by_role("button", name="Destroy them and leave").tap()
    phone.page.wait_for_url("**/join")
    assert phone.page.evaluate(HELD) == {"waiting": 0, "caches": [], "kept": None}
    assert phone.context.cookies() == []
