import shutil
import threading
from types import SimpleNamespace

import pytest
from cheroot.wsgi import Server
from flask import abort, redirect, request
from playwright.sync_api import expect

from fieldapp.operations import register
from fieldapp.web import assets
from fieldapp.web.app import create_app
from support import scene
from support.browser import PHONE, launch_options

KEPT = """async () => {
    const found = {};
    for (const name of await caches.keys()) {
        const cache = await caches.open(name);
        for (const { url } of await cache.keys()) {
            found[url] = await (await cache.match(url, { ignoreVary: true })).text();
        }
    }
    return found;
}"""
UPDATE = """async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing;
    while (!["activated", "redundant"].includes(worker.state)) {
        await new Promise((resolve) => (worker.onstatechange = resolve));
    }
    return worker.state;
}"""


@pytest.fixture
def moody(tablet):
    """The real app, whose `trouble` comes before each request, and which can be upgraded."""
    server = SimpleNamespace(trouble=lambda: None, wake=threading.Event())

    def load():
        app = create_app(tablet.folder)
        app.before_request(lambda: server.trouble())
        server.app = app

    server.load = load
    load()
    listener = Server(("127.0.0.1", 0), lambda *call: server.app(*call), 20, shutdown_timeout=1)
    listener.prepare()
    threading.Thread(target=listener.serve, daemon=True).start()
    server.url, server.stop = f"http://127.0.0.1:{listener.bind_addr[1]}", listener.stop
    yield server
    server.wake.set()
    listener.stop()


def prepared(browse, server):
    screen = browse(server, PHONE, service_workers="allow")
    screen.allowed.append("Failed to load resource")
    screen.go("worksites")
    is_ready(screen)
    return screen


def is_ready(screen):
    expect(screen.page.locator("html[data-ready-offline]")).to_have_count(1)


def test_chromium_finds_it_installable(playwright, serve, tablet, tmp_path):
    # Nothing can be installed from a private window, which is what `browse` opens.
    with playwright.chromium.launch_persistent_context(tmp_path / "me", **launch_options()) as me:
        page = me.new_page()
        page.goto(serve().url)
        tools = me.new_cdp_session(page)
        assert tools.send("Page.getAppManifest")["errors"] == []
        assert tools.send("Page.getInstallabilityErrors") == {"installabilityErrors": []}


def test_a_hanging_server_gives_way_to_the_shell_in_the_last_language(tablet, moody, browse):
    scene.worksite(tablet, scene.sector(tablet), name="École")
    screen = prepared(browse, moody)
    screen.tap("Menu")
    screen.tap("Night")
    is_ready(screen)
    screen.tap("Menu")
    screen.tap("Français")
    is_ready(screen)

    moody.trouble = lambda: moody.wake.wait() and None
    screen.go("/")
    screen.sees("École", "fa-offline")
    expect(screen.page.locator("html[lang=fr][data-theme=dark] [data-kept]")).to_have_count(1)


def test_a_slow_page_of_a_live_server_is_awaited(moody, browse):
    screen = prepared(browse, moody)
    moody.trouble = lambda: moody.wake.wait(2.5) and None if "victims" in request.path else None
    screen.go("victims")
    expect(screen.page.locator("[data-kept]")).to_have_count(0)


def test_an_upgrade_takes_over_only_when_whole(tablet, moody, browse, tmp_path, monkeypatch):
    scene.worksite(tablet, scene.sector(tablet), name="École")
    screen = prepared(browse, moody)
    home = screen.page.locator("#app").get_attribute("data-incident")
    old = moody.app.extensions["assets"][0]
    copy = shutil.copytree(assets.STATIC, tmp_path / "static", copy_function=shutil.copy)
    monkeypatch.setattr(assets, "STATIC", copy)
    moody.load()
    new = moody.app.extensions["assets"][0]

    for broken in ("/leaflet.js", "/offline"):
        moody.trouble = lambda end=broken: abort(503) if request.path.endswith(end) else None
        assert screen.page.evaluate(UPDATE) == "redundant"
    assert old in screen.page.evaluate(KEPT)[f"{moody.url}{home}offline"]

    moody.trouble = lambda: abort(503) if request.method == "POST" else None
    screen.page.evaluate(
        "async ([from, url]) => (await import(from)).add({url, key: 'a'.repeat(32), fields: []})",
        [f"/static/{old}/js/offline/outbox.js", f"{home}log/note"],
    )
    assert screen.page.evaluate(UPDATE) == "activated"
    moody.stop()
    screen.go("/")
    screen.sees("École", "fa-offline")
    assert old not in screen.page.content()
    count = "async (from) => (await (await import(from)).entries()).length"
    assert screen.page.evaluate(count, f"/static/{new}/js/offline/outbox.js") == 1
    screen.go(f"{home}map")


def test_no_name_or_sign_in_page_is_kept_and_a_revoked_device_keeps_nothing(tablet, moody, browse):
    site = scene.worksite(tablet, scene.sector(tablet))
    tablet.do(register.add, site, {"names": "Zéphyrine Kervaso"})
    screen = prepared(browse, moody)
    screen.go("victims")
    screen.sees("Zéphyrine")
    moody.trouble = lambda: redirect("/incidents") if request.path.endswith("/map") else None
    screen.tap("Menu")
    screen.tap("Night")
    is_ready(screen)
    kept = screen.page.evaluate(KEPT)
    assert [url for url, text in kept.items() if "phyrine" in text or url.endswith("/map")] == []

    moody.trouble = lambda: None if request.endpoint in ("static", "worker.script") else abort(401)
    screen.page.reload()
    assert [url for url in screen.page.evaluate(KEPT) if "/static/" not in url] == []
    pack = "async ([from, home]) => (await import(from)).pack(home)"
    module = f"/static/{moody.app.extensions['assets'][0]}/js/offline/pack.js"
    assert screen.page.evaluate(pack, [module, screen.page.url]) is None
