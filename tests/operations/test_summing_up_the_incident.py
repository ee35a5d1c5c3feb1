"""SGC 209 and 220."""

import re
from datetime import UTC, date, datetime
from math import acos, asin, cos, degrees, radians, sin

import pytest

from fieldapp.doctrine.daylight import daylight
from fieldapp.doctrine.positions import Position
from fieldapp.forms.catalogue import definition
from fieldapp.language import speaking
from fieldapp.operations import (
    classification,
    documents,
    issuing,
    periods,
    places,
    register,
    victims,
)
from fieldapp.operations.subjects import INCIDENT
from fieldapp.refusal import Refusal
from support import scene
from support.tablet import paris

NAMED = "commander definition prepared_by prepared_role approved_by approved_role sent_to province"
REQUIRED = dict.fromkeys(
    f"{NAMED} county city jurisdiction area_description events".split(), "x"
) | {
    "started_at": paris("07:00"),
    "approved_signature": "1,1 20,20",
    "threat_management": ["no_threat"],
    "responders": {"dead": {"period": 0, "overall": 0}},
}
UNKNOWN = {"at_least": 0}


def draft(tablet, form="sgc-209", **typed):
    return tablet.do(lambda tx: issuing.save(tx, documents.new(tx, form, INCIDENT, tx.at), typed))


def values(tablet, form="sgc-209", **typed):
    saved = draft(tablet, form, **typed)
    return tablet.ask(lambda state: documents.saved(state, saved, tablet.clock()).values)


def issue(tablet, **typed):
    saved = draft(tablet, **REQUIRED | typed)
    tablet.do(lambda tx: issuing.issue(tx, documents.saved(tx, saved, tx.at)))
    tablet.clock.now += 60


def both(period, overall):
    return {"period": period, "overall": overall}


def pairs(grid):
    return {row: (cells["period"], cells["overall"]) for row, cells in grid.items()}


def test_209_has_the_boxes_and_the_stars_of_the_source(shared):
    source = (shared / "sources/formulaires-sgc.txt").read_text("utf-8")
    text = source[source.index("*1 Nom de l’incident") :].partition("\nSGC 210\n")[0]
    heads = re.findall(r"^(\*?)(\d\d?) (?:22\. )?[A-ZÉ]", text, re.MULTILINE)
    assert {int(box) for _, box in heads} == set(range(1, 54))
    boxes = [(f, re.findall(r"\d+", f.number)) for f in definition("sgc-209").fields]
    assert {box for _, numbers in boxes for box in numbers} == {box for _, box in heads}
    assert {numbers[0] for f, numbers in boxes if f.required} == {n for star, n in heads if star}


def test_209_is_not_issued_without_its_starred_boxes(tablet):
    with pytest.raises(Refusal, match=r"first: 14 Signature, 18 City\."):
        issue(tablet, city=None, approved_signature=None)


@pytest.mark.parametrize(("fixture", "stated"), [("tablet", 9), ("tablet_2020", 4)])
def test_each_person_is_in_one_row_and_the_sector_report_agrees(request, fixture, stated):
    """Five alive and four unheard of. One is found dead; three come out, of whom one dies."""
    tablet = request.getfixturevalue(fixture)
    site = scene.worksite(tablet)
    tablet.do(classification.classify, site, {"missing": stated, "confirmed_live": 5}, at="09:00")
    spot = scene.location(tablet, site, at="10:00", live=5, dead=1)
    lines = tablet.do(victims.mark, spot, "extracted", 3, at="11:00")
    tablet.do(victims.mark, spot, "removed", at="11:10")
    for line, triage in zip(lines, ("ua", "ur", "imp"), strict=True):
        tablet.do(register.change, line, {"triage": triage}, at="11:30")
    tablet.do(register.change, lines[0], {"triage": "dcd"}, at="15:00")
    tablet.do(victims.mark, spot, "extracted", at="16:00")

    morning = values(tablet, report_to=paris("12:00"))
    assert pairs(morning["public"]) == {
        "dead": (1, 1),
        "injured": (2, 2),
        "trapped": (2, 2),
        "missing": (3, 3),
    }
    with speaking("fr"):
        later = values(tablet, report_from=paris("12:00"))
    assert pairs(later["public"]) == {
        "dead": (1, 2),
        "injured": (UNKNOWN, {"at_least": 1}),
        "trapped": (1, 1),
        "missing": (3, 3),
    }
    assert later["public_basis"].splitlines()[1] == (
        "À ce jour : sauvés vivants (case 16) 4 ; découverts décédés (case 17) 1 ;"
        " décédés après prise en charge 1 ; non triés 1."
    ).replace(" :", "\u00a0:").replace(" ;", "\u00a0;")
    assert scene.counted(tablet, "victims.", start="12:00") == {
        "rescued.period": 1,
        "rescued.overall": 4,
        "dead.overall": 1,
    }


def test_unknown_is_not_zero_and_deaths_cannot_be_typed_over(tablet):
    assert values(tablet)["public"]["dead"] == both(UNKNOWN, UNKNOWN)
    scene.location(tablet, scene.worksite(tablet), dead=2)
    shown = values(tablet, public={"dead": both(0, 0)}, public_elsewhere={"dead": both(0, 1)})
    assert shown["public"]["dead"] == both(2, 3)
    assert shown["public"]["missing"] == shown["public"]["trapped"] == both(UNKNOWN, UNKNOWN)
    assert shown["public_total"]["total"] == both({"at_least": 2}, {"at_least": 3})


def test_31n_and_32n_add_rows_d_to_m(tablet):
    def filled(key):
        rows = definition("sgc-209").field(key).rows
        return {row.value: both(1, 3) for row in rows if "spare" not in row.value}

    shown = values(
        tablet, **{k: filled(k) for k in ("public_elsewhere", "public_measures", "responders")}
    )
    assert shown["public_total"]["total"] == both(10, 30)
    assert shown["responders_total"]["total"] == both(7, 21)


def test_the_next_209_starts_where_the_last_ended_and_keeps_its_dead(tablet, a1):
    scene.location(tablet, a1, dead=1)
    issue(tablet, city="Orvalle", responders={"dead": both(1, 1)})
    shown = values(tablet)
    assert (shown["report_version"], shown["city"]) == (["update"], "Orvalle")
    assert shown["public"]["dead"] == both(0, 1)
    assert shown["responders"] == {"dead": {"overall": 1}}
    with pytest.raises(Refusal, match=r"32D: .* at least 2"):
        issue(tablet, responders={"dead": both(1, 1)})
    with pytest.raises(Refusal, match=r"31H\. Evacuated: the total is less"):
        issue(tablet, public_measures={"evacuated": both(5, 4)})


def test_resources_are_those_that_arrived_and_are_not_added_to_people(tablet):
    scene.team(tablet, "SGP-1", strength=40)
    scene.team(tablet, "VSAV 2", "vehicle")
    scene.team(tablet, "SGP-9", strength=60, state="expected")
    shown = values(tablet)
    assert (shown["total_resources"], shown["total_personnel"]) == (2, {"at_least": 40})
    shown = values(  # the source's 3/8 and 1/3
        tablet,
        resources=[
            {"agency": "Ville", "kind": "Hélicoptère", "count": 3, "people": 8},
            {"agency": "Ville", "kind": "Décontamination", "count": 1, "people": 3},
            {"agency": "Comté", "kind": "Hélicoptère", "count": 1, "people": 2},
        ],
        extra_personnel=[{"agency": "ville", "people": 5}],
    )
    assert [row["people"] for row in shown["personnel_totals"]] == [16, 2]
    assert [row["count"] for row in shown["resource_totals"]] == [4, 1]
    assert [shown[f"total_{key}"] for key in ("resources", "extra", "personnel")] == [5, 5, 18]


def test_structures_and_position_come_from_the_worksites(tablet):
    for use, damage, lat in (("house", 100, 43.4), ("flats", 50, 43.4287), ("shop", 25, 48.0)):
        site = scene.worksite(tablet, position=[lat, 5.041])
        tablet.do(classification.classify, site, {"building_use": use, "damage": damage})
    scene.worksite(tablet, parent=site)
    scene.worksite(tablet)
    shown = values(tablet)
    assert shown["structures"] == {
        "housing": {"destroyed": 1, "damaged": 1},
        "commercial": {"damaged": 1},
    }
    assert "2 damaged, 1 destroyed, 1 not assessed" in shown["damage_summary"]
    assert "MGRS 31TFJ6519910446 · DFCI KD02L4.5" in shown["grid_reference"]


def sunrise_equation(lat, lon, day):
    """The textbook formula, good to a couple of minutes."""
    days = (day - date(2000, 1, 1)).days - lon / 360
    anomaly = radians(357.5291 + 0.98560028 * days)
    ecliptic = anomaly + radians(1.9148 * sin(anomaly) + 0.02 * sin(2 * anomaly) + 283.4)
    transit = days + 0.0053 * sin(anomaly) - 0.0069 * sin(2 * ecliptic)
    tilt, lat = asin(sin(ecliptic) * sin(radians(23.4397))), radians(lat)
    half = degrees(acos((sin(radians(-0.833)) - sin(lat) * sin(tilt)) / (cos(lat) * cos(tilt))))
    epoch = datetime(2000, 1, 1, 12, tzinfo=UTC).timestamp()
    return [epoch + (transit + side * half / 360) * 86400 for side in (-1, 1)]


@pytest.mark.parametrize("day", [date(2026, 3, 29), date(2026, 6, 21), date(2026, 12, 21)])
@pytest.mark.parametrize(
    ("lat", "lon", "zone"),
    [
        (48.857, 2.352, "Europe/Paris"),
        (46.81, -71.21, "America/Toronto"),
        (-22.27, 166.44, "Pacific/Noumea"),
        (-17.53, -149.57, "Pacific/Tahiti"),
    ],
)
def test_the_sun_follows_the_sunrise_equation(lat, lon, zone, day):
    found = daylight(Position(lat, lon), day, zone)
    assert list(found[:2]) == pytest.approx(sunrise_equation(lat, lon, day), abs=120)


@pytest.mark.parametrize(("lat", "said"), [(78.2, "Nuit polaire"), (-77.8, "Jour polaire")])
def test_220_names_polar_day_and_night_for_each_day_of_the_period(tablet, lat, said):
    tablet.do(periods.create, {"start": paris("19:00"), "end": paris("2026-12-22 07:00")})
    with speaking("fr"):
        assert values(tablet, "sgc-220", position=[lat, 15.6])["sun"] == [
            {"day": f"{day} déc. 2026", "sunrise": said, "sunset": said} for day in (21, 22)
        ]


def test_220_takes_its_position_helipads_and_channels_from_the_record(tablet):
    assert "sun" not in values(tablet, "sgc-220")
    tablet.do(places.add, "helipad", {"type": "Point", "coordinates": [2.35, 48.85]}, "Stade")
    channels = [
        {"function": "tactical", "channel": "3"},
        {"function": "ground_air", "channel": "18"},
    ]
    draft(tablet, "sgc-205", channels=channels)
    shown = values(tablet, "sgc-220", notam_position=[45.999999999, -3.12345])
    (today,) = shown["sun"]  # Paris at the winter solstice: 08:41 and 16:56
    assert (today["sunrise"][:4], today["sunset"][:4]) == ("08:4", "16:5")
    assert shown["helipads"] == "Helipad · Stade · 48°51.000′N 2°21.000′E"
    assert shown["channels"] == [{"function": "Ground-to-air", "channel": "18"}]
    assert (shown["notam_latitude"], shown["notam_longitude"]) == ("46-00.0000 N", "03-07.4070 W")
