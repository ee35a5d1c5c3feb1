"""A half-filled form outlives its tab."""

import pytest
from playwright.sync_api import expect

from fieldapp.doctrine import signatures
from fieldapp.operations import classification
from support import scene
from support.browser import PHONE


def kill_tab(screen, address):
    screen.page.close()
    screen.page = screen.context.new_page()
    screen.go(address)


def test_a_form_comes_back_as_typed_and_still_notices_what_changed_meanwhile(
    tablet, clocked, browse
):
    site = scene.worksite(tablet)
    address = f"worksites/{site}/classify"
    screen = browse(clocked, PHONE)
    screen.go(address)
    screen.page.fill("#f-confirmed_live", "2")
    screen.tap("Level 4 (full)")
    screen.tap("Gas")
    tablet.do(classification.classify, site, {"confirmed_live": 3, "floors": 5})

    kill_tab(screen, address)
    screen.sees("is back. It is not saved yet.")
    expect(screen.page.locator(".verdict .badge")).to_have_text("B")
    assert [screen.page.input_value(f"#f-{key}") for key in ("confirmed_live", "floors")] == [
        "2",
        "5",
    ]
    screen.tap("Save")
    screen.sees("Meanwhile this became “3”")
    screen.tap("Save")
    assert scene.read(tablet, site, "trapped", "hazards", "floors") == (2, ["gas"], 5)
    kill_tab(screen, address)
    expect(screen.page.locator("[data-restored]")).to_be_hidden()


def test_added_lines_come_back_and_a_draft_can_be_dropped(tablet, clocked, browse):
    address = f"reports/worksite/{scene.worksite(tablet)}"
    screen = browse(clocked)
    screen.go(address)
    screen.tap("Add a line")
    second = 'input[name^="contacts.1."]'
    screen.page.locator(second).first.fill("Gardien")
    kill_tab(screen, address)
    expect(screen.page.locator(second).first).to_have_value("Gardien")
    with screen.page.expect_navigation():
        screen.page.locator("[data-restored] button").tap()
    screen.settle()
    expect(screen.page.locator(second)).to_have_count(0)


def test_a_signature_is_drawn_by_finger_and_outlives_the_tab(tablet, clocked, browse):
    screen = browse(clocked, PHONE)
    screen.go("documents/sgc-213/edit")
    pad = screen.page.locator("fa-signature svg.signature").first
    pad.evaluate("pad => pad.scrollIntoView({block: 'center'})")
    box = pad.bounding_box()
    middle = box["y"] + box["height"] / 2
    screen.drag((box["x"] + box["width"] / 4, middle), (box["x"] + box["width"] / 2, middle))
    kill_tab(screen, "documents/sgc-213/edit")
    screen.tap("Save")
    [draft] = tablet.ask(lambda state: state.find("draft"))
    [stroke] = signatures.strokes(draft["typed.approved_signature"])
    assert [*stroke[0], *stroke[-1]] == pytest.approx([150, 100, 300, 100], abs=3)
