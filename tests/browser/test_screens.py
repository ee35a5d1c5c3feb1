"""Every kind of page that the demo links to fits a phone, suits gloves and passes axe-core."""

import re
from pathlib import Path

import pytest

from support.browser import PHONE, TABLET
from support.command import Command

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
FILE = re.compile(r"\.|^/backups/of/|/ending/file$")
FAULTS = """async () => {
    for (const fold of document.querySelectorAll("details.card")) fold.open = true;
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    const faults = violations
        .filter(({ impact }) => ["serious", "critical"].includes(impact))
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    if (document.documentElement.scrollWidth > innerWidth) faults.push("scrolls sideways");
    for (const target of document.querySelectorAll("a, button, summary, input, select, textarea")) {
        const { width, height } = target.getBoundingClientRect();
        const credit = target.closest(".leaflet-control-attribution");
        if (target.checkVisibility() && !credit && Math.min(width, height) < 47.5) {
            faults.push(`${width} x ${height}: ${target.outerHTML.slice(0, 120)}`);
        }
    }
    return faults;
}"""


def kind_of(address, each_form):
    alike = "[0-9a-f]{32}|(?<=figures/).*|(?<=forms/)[a-z0-9-]+"
    forms = "" if each_form else "|(?<=documents/)sd-[a-z-]+"
    return re.sub(alike + forms, "*", address.partition("?")[0])


@pytest.mark.parametrize(
    ("size", "locale", "theme"), [(PHONE, "fr-FR", "light"), (TABLET, "en-GB", "dark")]
)
def test_every_page_is_fit_for_the_field(tmp_path, serve, browse, size, locale, theme):
    Command(tmp_path / "data")("demo", "--worksites", 20)
    screen = browse(serve(), size, locale, color_scheme=theme)
    waiting, seen, faults = ["/", "/incidents"], set(), {}
    while waiting:
        address = waiting.pop(0)
        kind = kind_of(address, each_form=size is PHONE)
        if kind in seen or FILE.search(kind):
            continue
        seen.add(kind)
        screen.go(address)
        screen.page.evaluate(AXE.read_text("utf-8"))
        if found := screen.page.evaluate(FAULTS):
            faults[kind] = found[:3]
        waiting += screen.page.evaluate(
            "[...document.querySelectorAll('a[href^=\"/\"]')].map(a => a.getAttribute('href'))"
        )
    assert faults == {}
    assert len(seen) > 25
