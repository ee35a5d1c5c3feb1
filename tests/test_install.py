"""Installed away from the checkout, the app serves its pages with everything that they name."""

import re
import subprocess
from contextlib import contextmanager
from urllib.parse import urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from support.installing import git_url, install, run, snapshot, wheel

NAMED = {
    "text/html": r"""<(?:script|link|img)\b[^>]*?\b(?:src|href)="([^"]+)|data-folium="([^"]+)""",
    "text/css": r"""url\(["']?([^"')]+)""",
    "text/javascript": r"""\b(?:from|import)\s*\(?["'](\.[^"']+\.js)["']""",
}


@contextmanager
def serving(command, data):
    words = [command, "serve", "--data", data, "--port", "0", "--no-browser"]
    with subprocess.Popen(words, cwd=data, stderr=subprocess.PIPE, encoding="utf-8") as server:
        try:
            first = server.stderr.readline()
            address = re.search(r"http://127\.0\.0\.1:\d+/", first)
            assert address, first + server.stderr.read()
            yield address[0]
        finally:
            server.terminate()


def fetch_with_assets(origin, paths):
    """{address: (type, content)} for these pages and all that they name, directly or not."""
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    fetched, waiting = {}, [urljoin(origin, path) for path in paths]
    while waiting:
        address = waiting.pop()
        if address in fetched:
            continue
        assert address.startswith(origin)
        with browser.open(address, timeout=30) as response:
            kind, content = fetched[address] = response.headers.get_content_type(), response.read()
        for match in re.finditer(NAMED[kind], content.decode()) if kind in NAMED else ():
            name = match[match.lastindex]
            if not name.startswith(("data:", "#", "%23")):
                waiting.append(urljoin(response.url, name))
    return fetched


@pytest.mark.parametrize("origin", [wheel, git_url])
def test_an_installed_copy_serves_the_demo_with_all_its_files(origin, tmp_path):
    source = snapshot(tmp_path)
    command = install(origin(source), tmp_path / "environment")
    source.rename(tmp_path / "gone")
    data = tmp_path / "data"
    incident_id = run(command, "demo", "--data", data, "--worksites", "5", cwd=tmp_path).strip()
    assert run(command, "check", "--data", data, "--lang", "fr", cwd=data).startswith("Le journal")
    run(command, "report", "A", "--data", data, "--output", "report.pdf", cwd=data)
    assert (data / "report.pdf").read_bytes().startswith(b"%PDF")

    with serving(command, data) as address:
        fetched = fetch_with_assets(address, ["/", "/map"])
        pages = "".join(content.decode() for kind, content in fetched.values() if "html" in kind)
        assert "Saint-Orlan" in pages
        assert any(each.endswith(".woff2") for each in fetched)

        # Scripts load more files as they run, Leaflet among them, so ask for every one.
        stylesheet = next(each for each in fetched if each.endswith("/app.css"))
        static = source.with_name("gone") / "fieldapp/static"
        names = [each.relative_to(static).as_posix() for each in static.glob("js/**/*.js")]
        names += ["vendor/leaflet/leaflet.js", "vendor/leaflet/leaflet.css"]
        fetched |= fetch_with_assets(address, [urljoin(stylesheet, name) for name in names])
        assert all(content for _kind, content in fetched.values())

        incident = re.search(rf'href="(/[^"?]*?{incident_id})[/"]', pages)[1]
        [(_kind, listing), *_assets] = fetch_with_assets(address, [f"{incident}/reports"]).values()
        report = re.search(r'href="([^"]*/reports/[0-9a-f]{32})[."]', listing.decode())[1]
        [(kind, content)] = fetch_with_assets(address, [f"{report}.pdf"]).values()
        assert (kind, content[:4]) == ("application/pdf", b"%PDF")
