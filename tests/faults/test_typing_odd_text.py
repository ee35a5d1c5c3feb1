"""Markup, templates, formulas and other alphabets stay text on every page, print and export."""

import re

import pytest

from faults.effort import LONG
from faults.reading_back import in_html, read, strings
from faults.typing_everywhere import NAME, ODD, TEXT_FIELDS, Typist, type_everywhere
from fieldapp.doctrine.text import clean
from fieldapp.exchange import exporting
from fieldapp.forms.catalogue import definition, official_forms
from fieldapp.journal import check
from fieldapp.operations.behaviours import behaviour
from fieldapp.sync.peers import Peer, Peers
from fieldapp.web.app import create_app
from support.filling import squeezed
from support.joining import stranger
from support.visitor import Visitor

# Fields that take only a letter, a shape, an address or a code, with the page that must refuse.
REFUSING = {
    ("app-sector", "letter"): "sectors/new",
    ("app-tracing", "geometry"): "map/places/new/pma",
    ("app-deletion", "name"): "/incidents/{incident}/delete",
    ("app-peer-address", "address"): "link/{peer}/address",
    ("app-join", "code"): "/join",
    **{("app-fetch", key): "basemaps/fetch" for key in ("url", "name", "bbox")},
    **{("app-pair", key): "/pair" for key in ("address", "code")},
}
# Routes that need something which holds no typed text, or which is not in this incident.
ABSENT = {"job_id", "basemap_id", "peer_id", "source", "_rest", "version", "year"}
_FORMS = "" if LONG else r"|\b(sd|msg|sgc|be)-[\w-]+"
ID = re.compile(r"[0-9a-f]{32}|(?<=/figures/).*|\?.*" + _FORMS)


def tags_in(texts, where):
    """Each answer must go on as it was typed, until it ends or is visibly cut."""
    found = set()
    for text in map(squeezed, strings(texts)):
        assert not re.search("[\x00\x1b]", text), where
        for tag in re.finditer(r"ж\d\d", text):
            rest = text[tag.end() :].replace(NAME, ODD)
            if rest.startswith(ODD):
                found.add(tag[0])
            elif "/arrive" not in where:  # which suggests a team's name from the start of a text
                rest = rest[max(n for n in range(len(ODD)) if rest[:n] == ODD[:n]) :]
                assert re.match(r"(\[U?\+?\w*)?…", rest), (where, text[tag.start() :][:80])
    return found


def tags_shown(visitor):
    answer = visitor.response
    "".join(answer.headers.values()).encode("ascii")
    if answer.mimetype == "text/html":
        return tags_in(in_html(answer.data, visitor.page), visitor.address)
    return tags_in(read(answer.mimetype, answer.data), visitor.address)


def linked(visitor, *starts):
    """Opens the addresses that links lead to: one of each kind, or four in the long run."""
    waiting, seen, kinds = [*starts, "/"], set(), []
    while waiting:
        kind = ID.sub("", address := waiting.pop(0))
        if address not in seen and kinds.count(kind) <= 3 * LONG:
            seen.add(address)
            kinds.append(kind)
            yield visitor.open(address)
            links = (it.get(key, "") for it in visitor.page() for key in ("href", "src", "hx-get"))
            waiting += [it.partition("#")[0] for it in links if re.match("/(?!static)", it)]


def prefilled(typist):
    """Official forms quote the record. The usual run takes the one that draws it as a chart."""
    for form in official_forms() if LONG else [definition("sgc-207")]:
        kind = behaviour(form.id).about[0]
        about = f"?{kind}={typist.id(kind)}" if kind in ("sector", "worksite", "victim") else ""
        for end in () if behaviour(form.id).screen else ("/edit", ".pdf"):
            yield f"/i/{typist.tablet.folder.current}/documents/{form.id}{end}{about}"


def unlinked(typist, routes, opened):
    """Opens every other route, such as those that scripts and other programs ask for."""
    folder, sites = typist.tablet.folder, typist.tablet.ask(lambda state: state.find("worksite"))
    kinds = ("worksite", "sketch", "victim", "place", "layer")
    known = {f"{kind}_id": typist.id(kind) for kind in kinds}
    known |= {"incident": folder.current, "device": folder.device, "upload_id": typist.upload}
    known |= {"kept_id": sites[0]["id"], "absorbed_id": sites[-1]["id"], "index": 0, "tab": "map"}
    query = {"text": ODD, "q": ODD, "box": "3,43,4,44", "token": typist.token}
    cards = [{"kind": it, "record_id": typist.id(it)} for it in ("worksite", "place", "sector")]
    feeds = [{"what": it} for it in ("worksites", "sectors", "layers", "teams")]
    several = {"map.card": cards, "feed.features": feeds[:3], "feed.rows": feeds[:2] + feeds[3:]}
    for rule in routes.map.iter_rules():
        if "GET" in rule.methods and rule.endpoint not in opened and not rule.arguments & ABSENT:
            for more in several.get(rule.endpoint, [{}]):
                values = {key: it for key, it in known.items() if key in rule.arguments} | more
                yield typist.visitor.open(routes.build(rule.endpoint, values | query))


@pytest.fixture
def typist(tablet):
    tablet.clock.set("12:00")
    return Typist(Visitor(create_app(tablet.folder)), tablet)


def test_it_stays_text_on_every_page_print_picture_and_export(tablet, typist):
    type_everywhere(typist)
    assert TEXT_FIELDS - {*typist.typed, *REFUSING} == set(), "add these to type_everywhere"
    tablet.clock.set("13:00")
    routes, opened, found = typist.visitor.app.url_map.bind("localhost"), set(), set()
    for page in linked(typist.visitor, *prefilled(typist)):
        found |= tags_shown(page)
        opened.add(routes.match(page.path)[0])
    for page in unlinked(typist, routes, opened):
        found |= tags_shown(page)
    for what in exporting.SUBJECTS:  # links lead to those without names
        for format in exporting.formats(what):
            content = exporting.hand_out(tablet.store, tablet.folder, what, format, names=True)
            found |= tags_in(read(format, content), f"{what}.{format}")
    assert [where for where, tag in typist.typed.items() if tag not in found] == []
    assert tablet.ask(check.faults) == []


def test_it_stays_text_in_a_refusal(tablet, typist):
    peer = Peer(tablet.folder.current, "token", "d" * 12, "", "en")
    Peers(tablet.folder).add(peer, [])
    for form, path in {form: path for (form, _key), path in REFUSING.items()}.items():
        visitor = stranger(typist.visitor.app) if path == "/join" else typist.visitor
        path = path.format(incident=tablet.folder.current, peer=peer.id)
        page = visitor.open(path) if path.startswith("/") else visitor.go(path)
        boxes = page.page.select_one("main form[method=post] [name=_key]").find_parent("form")
        data = {each["name"]: each.get("value", "") for each in boxes.select("input[name]")}
        answers = typist.answers(form)
        visitor.open(page.path, 422, method="POST", data=data | answers)
        shown = [squeezed(clean(it)) for it in strings(in_html(page.response.data, page.page))]
        assert [it for it in answers.values() if squeezed(clean(it)) not in shown] == [], path
