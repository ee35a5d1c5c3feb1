"""From a collapsed building to the sector report, by touch."""

import io

from playwright.sync_api import expect
from pypdf import PdfReader

from support.browser import PHONE
from support.installing import install, run, snapshot, wheel

GPS = {"geolocation": {"latitude": 42.6293, "longitude": 13.2925}, "permissions": ["geolocation"]}


def figures(screen, field):
    return screen.page.locator(f"#v-{field} .traced").all_inner_texts()


def test_amatrice_goes_from_its_damage_layer_to_the_sector_report(tmp_path, shared, serve, browse):
    """On the wheel, installed away from the checkout."""
    fieldapp = install(wheel(snapshot(tmp_path)), tmp_path / "environment")
    command = (fieldapp, "--data", tmp_path / "data")
    run(*command, "new", "Amatrice", cwd=tmp_path)
    run(
        *command,
        *("import", shared / "samples/disaster/amatrice-2016-buildings.geojson"),
        *("--as", "worksites", "--sector", "A", "--where", "grading=Completely Destroyed"),
    )
    screen = browse(serve(program=[fieldapp]), locale="fr-FR")
    page = screen.page
    screen.go("/map")
    placed = page.locator("fa-map").evaluate("map => map.view.overlay.shown.map(s => s.worksite)")
    assert sorted(each["code"] for each in placed) == sorted(f"A-{n}" for n in range(1, 389))

    first = next(each for each in placed if each["code"] == "A-1")
    page.locator("fa-map").evaluate(
        "(map, at) => { map.view.map.setView(at, 20, {animate: false}) }",
        [first["lat"], first["lon"]],
    )
    page.touchscreen.tap(*screen.on_map(first["lat"], first["lon"]))
    screen.tap("Ouvrir")
    expect(page.locator("h1")).to_have_text("A-1")

    screen.tap("Classer")
    screen.sees("Non classé", ".verdict")
    for _ in range(4):
        screen.tap("Personnes disparues sur ce chantier\xa0: un de plus")
    screen.tap("Niveau 4 (complet)")
    screen.tap("Grandes poches")
    expect(page.locator(".verdict .badge")).to_have_text("E")
    for _ in range(2):
        screen.tap("Confirmées vivantes\xa0: un de plus")
    expect(page.locator(".verdict .badge")).to_have_text("B")
    screen.tap("Gaz")
    screen.tap("Enregistrer")
    screen.sees("Gaz", ".notice.hazard")

    screen.tap("Affecter une équipe")
    screen.tap("Nouvelle équipe")
    screen.fill("Identifiant", "FRA03")
    screen.tap("Lourde")
    screen.tap("Enregistrer")
    screen.tap("Enregistrer")
    screen.sees("FRA03 · MGO 4", "#teams")

    screen.tap("Marquer des victimes")
    screen.tap("Confirmées vivantes\xa0: un de plus")
    screen.tap("Confirmées vivantes\xa0: un de plus")
    screen.tap("Confirmées décédées\xa0: un de plus")
    screen.tap("Enregistrer")
    screen.tap("Une extraite vivante")
    screen.sees("Victime n°", "h1")
    screen.tap("UA · urgence absolue")
    screen.tap("Enregistrer")
    expect(page.locator(".location img")).to_have_attribute("alt", "V L-2 barré D-1 L-1")
    # Of 4 missing, one is out and one is dead: 2 remain, of whom one is known to be alive.
    assert page.locator("#victims .figure strong").all_inner_texts() == ["1", "2", "1", "1"]

    screen.tap("Commandement")
    screen.tap("Compte rendu")
    screen.tap("Émettre le compte rendu")
    assert figures(screen, "teams") == ["1", "0", "0"]
    assert figures(screen, "worksites_identified") == ["388"]
    assert figures(screen, "worksites") == "1 0 1 0 387 0 0 0 0 0 0 0".split()  # noqa: SIM905
    assert figures(screen, "victims") == ["1", "1", "1", "1"]

    sheet, map_sheet = PdfReader(io.BytesIO(screen.download("PDF"))).pages
    assert len(map_sheet.images) == 1
    words = " ".join(sheet.extract_text().split())
    for expected in (
        "Équipes 1 0 0",
        "chantiers identifiés 388",
        "12. Chantiers actifs 1 0 1 0",
        "13. Chantiers en attente 387 0 0 0",
        "14. Chantiers terminés 0 0 0 0",
        "16. Victimes vivantes sauvées 1 1",
        "17. Victimes décédées découvertes 1 1",
        "Gaz (A-1)",
    ):
        assert expected in words


def test_a_letter_takes_six_taps_and_a_live_victim_three(tablet, serve, browse):
    screen = browse(serve(), PHONE, **GPS)
    screen.go("/worksites")
    screen.tap("New worksite")
    screen.tap("GPS")
    screen.sees("GPS position")
    for name in ("Create and classify", "Big voids", "Level 3 (rapid)", "Save"):
        screen.tap(name)
    expect(screen.page.locator(".standing .badge")).to_have_text("C")
    screen.sees("42.629300, 13.292500")
    assert screen.taps == 6

    for name in ("Mark victims", "Confirmed alive: one more", "Save"):
        screen.tap(name)
    expect(screen.page.locator(".location img")).to_have_attribute("alt", "V L-1")
    screen.sees("the letter does not say so")


def test_the_first_screen_starts_an_exercise_signed_by_its_user(serve, browse):
    screen = browse(serve(), PHONE)
    screen.go("/")
    screen.fill("Incident name", "Manœuvre")
    screen.fill("Your name", "Adj Noël")
    screen.tap("Start the incident")
    screen.sees("This is needed.", ".invalid")
    screen.tap("Yes")
    screen.tap("Start the incident")
    screen.sees("EXERCISE", ".top")
    assert screen.page.url.endswith("/worksites")
    screen.go("log")
    screen.sees("Incident started: Manœuvre.\nAdj Noël")
