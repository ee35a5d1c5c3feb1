import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

from bs4 import BeautifulSoup

from support.command import Command


def new_worksite(visitor):
    return visitor.go("worksites/new").form("Create")


def post(server, form):
    """Send a form to the real server, and return the title of the page that answers."""
    body = urlencode(list(form.fields.items(multi=True))).encode()
    with build_opener(ProxyHandler({})).open(server.url + form.action, body, 30) as answer:
        return BeautifulSoup(answer.read(), "html.parser").h1.text


def test_an_acknowledged_save_survives_a_kill(on_site, tablet, serve):
    form = new_worksite(on_site)
    tablet.folder.close()
    server = serve()
    assert post(server, form) == "A-2"
    server.kill()
    assert Command(server.data).run("check").exit_code == 0
    assert on_site.go("worksites?by_code=1").texts(".code") == ["A-1", "A-2"]


def test_browsers_saving_at_once_get_different_codes_and_double_taps_count_once(on_site, serve):
    server = serve()
    taps = [form for _ in range(6) for form in [new_worksite(on_site)] * 2]
    with ThreadPoolExecutor(len(taps)) as pool:
        codes = list(pool.map(lambda form: post(server, form), taps))
    assert codes[::2] == codes[1::2]
    assert sorted(codes[::2]) == ["A-2", "A-3", "A-4", "A-5", "A-6", "A-7"]


def test_only_loopback_is_served(tmp_path):
    # No interface has an empty label in its name, so even a broken guard would listen nowhere.
    said = Command(tmp_path).refused("serve", "--no-browser", "--host", "not..loopback")
    assert "not a loopback address" in said


def test_a_busy_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        said = Command(tmp_path).refused("serve", "--no-browser", "--port", port)
    assert f"Port {port} is in use" in said
