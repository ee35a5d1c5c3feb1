"""Every kind of page, in every set of documents, fits a phone, suits gloves and passes axe-core."""

import re
from pathlib import Path

import pytest

from fieldapp.forms.catalogue import official_forms
from fieldapp.operations import incidents, periods, radio_log
from fieldapp.operations.behaviours import behaviour
from support import belgian, scene
from support.browser import PHONE, TABLET
from support.command import Command

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
FILE = re.compile(r"\.|^/backups/of/|/ending/file$|/years/")
FAULTS = """async () => {
    for (const fold of document.querySelectorAll("details.card")) fold.open = true;
    const { rules, tagExclude } = axe._audit;
    const runOnly = rules
        .filter(({ enabled, tags }) => enabled && !tags.some((tag) => tagExclude.includes(tag)))
        .filter(({ impact }) => !["minor", "moderate"].includes(impact))
        .map(({ id }) => id);
    const options = { runOnly, resultTypes: ["violations"], selectors: false, preload: false };
    const { violations } = await axe.run(options);
    const faults = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    if (document.documentElement.scrollWidth > innerWidth) faults.push("scrolls sideways");
    if (document.querySelector("section.card > .fields:last-child:not(:has(*))")) {
        faults.push("a section with no field");
    }
    // Only a line of the log has a time to correct. Any other would backdate what is saved.
    if (document.querySelector(".when[open]") && !/log.[0-9a-f]{32}$/.test(location.pathname)) {
        faults.push("opens with a time already set");
    }
    for (const target of document.querySelectorAll("a, button, summary, input, select, textarea")) {
        const { width, height } = target.getBoundingClientRect();
        const credit = target.closest(".leaflet-control-attribution");
        if (target.checkVisibility() && !credit && Math.min(width, height) < 47.5) {
            faults.push(`${width} x ${height}: ${target.outerHTML.slice(0, 120)}`);
        }
    }
    return faults;
}"""
LINKS = "[...document.querySelectorAll('a[href^=\"/\"]')].map(a => a.getAttribute('href'))"
VIEWS = pytest.mark.parametrize(
    ("size", "locale", "theme"),
    [(PHONE, "fr-FR", "light"), (TABLET, "en-GB", "dark")],
    ids=["phone", "tablet"],
)
# For each other set, the pages that it adds or changes.
OWN_PAGES = {
    "msg": ["messages", "documents"],
    "sgc": ["documents", "periods", "action-plan"],
    "qc": ["messages", "radio", "radio/codes"],
    "be": ["documents", "documents/belgian/codes", "documents/belgian/years"],
}


def kind_of(address, each_form):
    alike = "[0-9a-f]{32}|(?<=figures/).*|(?<=forms/)[a-z0-9-]+"
    forms = "" if each_form else "|(?<=documents/)(sd|msg|sgc)-[a-z0-9-]+"
    return re.sub(alike + forms, "*", address.partition("?")[0])


def crawl(screen, waiting, each_form, within=""):
    """Check one page of each kind, following the links that match `within`. Returns the kinds."""
    screen.context.add_init_script(path=AXE)
    seen, faults = set(), {}
    while waiting:
        address = waiting.pop(0)
        kind = kind_of(address, each_form)
        if kind in seen or FILE.search(kind):
            continue
        seen.add(kind)
        screen.go(address)
        if found := screen.page.evaluate(FAULTS):
            faults[kind] = found[:3]
        waiting += [each for each in screen.page.evaluate(LINKS) if re.search(within, each)]
    assert faults == {}
    return seen


@VIEWS
def test_every_page_is_fit_for_the_field(tmp_path, serve, browse, size, locale, theme):
    Command(tmp_path / "data")("demo", "--worksites", 20)
    screen = browse(serve(), size, locale, color_scheme=theme)
    assert len(crawl(screen, ["/", "/incidents"], each_form=size is PHONE)) > 25


@VIEWS
@pytest.mark.parametrize("name", OWN_PAGES)
def test_the_pages_of_another_set_are_fit_too(tablet, clocked, browse, name, size, locale, theme):
    tablet.clock.set("20:00")
    tablet.do(incidents.change, {"sets": [name]})
    sector = scene.sector(tablet, "A")
    subjects = {"sector": sector, "worksite": scene.worksite(tablet, sector)}
    scene.team(tablet)
    paths = [*OWN_PAGES[name], *written(tablet, name)]
    for form in (each for each in official_forms() if each.set == name):
        kind = behaviour(form.id).about[0]
        paths.append(f"documents/{form.id}/edit?{kind}={subjects.get(kind, '')}")
    screen = browse(clocked, size, locale, color_scheme=theme)
    addresses = [f"/i/{tablet.folder.current}/{path}" for path in paths]
    within = r"^/i/\w+/(radio|action-plan|documents/(forms|belgian))"
    crawl(screen, addresses, each_form=size is PHONE, within=within)


def written(tablet, name):
    """Give the set's pages something to show. Returns the paths of the documents."""
    if name == "qc":
        tablet.do(radio_log.record, "263 & 448 10-16", {"address": "12, rue des Sorbiers"})
        tablet.do(radio_log.record, "263 10-17")
        return []
    if name == "be":
        return [f"documents/{belgian.issued(tablet)}"]
    if name == "sgc":
        tablet.do(periods.create, scene.period()._asdict())
    form = {"msg": "msg-group-ambiance", "sgc": "sgc-215"}[name]
    return [f"documents/{belgian.write(tablet, form)}"]
