NOON = 1_797_850_800  # 2026-12-21 12:00 in Paris, by `date +%s`


def test_saves_that_waited_for_the_absorbed_worksite_reach_the_kept_one(on_site):
    kept = on_site.address.partition("?")[0]
    on_site.go("worksites/new").submit("Create", name="Gym", at="2026-12-21T09:00")
    absorbed = on_site.address.partition("?")[0]
    waiting = [
        on_site.open(absorbed).follow("Classify").form(missing="5"),
        on_site.open(absorbed).follow("Mark victims").form(live="2"),
    ]
    on_site.open(kept).follow("Merge")
    on_site.open(on_site.page.select_one("#results a")["href"])
    stale = on_site.form("Merge into A-1")
    on_site.reload().submit("Merge into A-1")
    assert "The code was A-2. Repaint the mark." in on_site.text()
    assert "already one worksite, A-1" in on_site.send(stale, 422).text()

    headers = {"X-Outbox": "1", "X-Happened-At": str(NOON - 600)}
    for form in waiting:
        assert on_site.send(form, headers=headers).response.json["state"] == "saved"
    assert on_site.open(absorbed).address == kept
    assert on_site.texts("#victims .figure strong") == ["2", "5", "0", "0"]
