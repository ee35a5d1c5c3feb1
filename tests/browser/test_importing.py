"""From a damage layer to a worksite, by touch."""

from playwright.sync_api import expect

from support.features import stored

# Within a footprint that the file grades Completely Destroyed.
RUIN = (42.702561, 13.265100)


def test_amatrice_is_filtered_drawn_and_a_ruin_becomes_a_worksite(tablet, shared, serve, browse):
    screen = browse(serve())
    page = screen.page
    screen.go("files/import")
    page.set_input_files("#file", shared / "samples/disaster/amatrice-2016-buildings.geojson")
    screen.tap("Read the file")
    screen.sees("To add: 1867 of 1867.")
    screen.tap(page.get_by_label("Completely Destroyed 388"))
    screen.sees("To add: 388 of 1867.")
    screen.tap("Import")
    screen.sees("388 features added to the map.")

    screen.go("/map")
    page.locator("fa-map").evaluate(
        "async ({view}, at) => { await view.loaded; view.map.setView(at, 19, {animate: false}) }",
        list(RUIN),
    )
    page.touchscreen.tap(*screen.on_map(*RUIN))
    screen.sees("Completely Destroyed", ".map-card")
    screen.tap("Make it a worksite")
    expect(page.locator("#toast")).to_contain_text("identified")
    assert [each["outline"]["type"] for each in stored(tablet)] == ["Polygon"]
