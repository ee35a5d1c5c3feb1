import pytest

from fieldapp.operations import (
    action_plan,
    classification,
    command_chain,
    documents,
    issuing,
    periods,
    places,
    requests,
    sectors,
    sketches,
)
from fieldapp.operations.subjects import INCIDENT, Subject
from support import scene

SIGNED = {"approved_by": "Col Roy", "approved_signature": "10,10 200,150"}
POINT = {"type": "Point", "coordinates": [5.5, 44.25]}


@pytest.fixture
def period(tablet):
    return tablet.do(periods.create, scene.period()._asdict())


@pytest.fixture
def a(tablet):
    return tablet.do(sectors.create, {"letter": "A", "name": "Gare", "chief": "Cne Blanc"})


def write(tablet, number, subject=INCIDENT, period=None, issued=False, **typed):
    def save(tx):
        new = documents.new(tx, f"sgc-{number}", subject, tx.at, None, period)
        draft = issuing.save(tx, new, typed)
        return issuing.issue(tx, documents.saved(tx, draft, tx.at)) if issued else draft

    return tablet.do(save)


def values(tablet, draft):
    return tablet.ask(lambda state: documents.saved(state, draft, int(tablet.clock())).values)


def faults(tablet, period):
    plan = tablet.ask(action_plan.pieces, tablet.get("period", period), int(tablet.clock()))
    return [(each.form_id or "map", *each.faults) for each in plan]


def test_an_empty_period_lacks_everything_but_the_optional_208(tablet, visitor):
    assert "Set one first" in visitor.go("action-plan").text()
    period = tablet.do(periods.create, scene.period()._asdict())
    wanted = ("sgc-202", "sgc-203", "sgc-204", "sgc-205", "sgc-206", "map")
    assert faults(tablet, period) == [(each, "missing") for each in wanted]
    assert visitor.go("action-plan").follow("SGC 204").path.endswith("sectors")


def test_the_plan_follows_drafts_approvals_and_attachments(tablet, period, a):
    scene.sector(tablet, parent=a)
    tablet.do(places.add, "pma", POINT)
    first = write(tablet, 202, issued=True, **SIGNED)
    assert values(tablet, first)["attachments"] == ["map"]
    write(tablet, 203, issued=True)
    write(tablet, 203)
    write(tablet, 204, Subject("sector", a), issued=True, approved_by="Col Roy")
    write(tablet, 206, **SIGNED)
    write(tablet, 208, issued=True)
    scene.sector(tablet, "B")
    assert faults(tablet, period) == [
        ("sgc-202", "outdated"),
        ("sgc-203", "newer"),
        ("sgc-204", "unapproved"),
        ("sgc-204", "missing"),
        ("sgc-205", "missing"),
        ("sgc-206", "draft"),
        ("sgc-208",),
        ("map",),
    ]
    again = write(tablet, 202, issued=True, **SIGNED)
    assert values(tablet, again)["attachments"] == [
        "sgc_203",
        "sgc_204",
        "sgc_206",
        "sgc_208",
        "map",
    ]
    assert faults(tablet, period)[0] == ("sgc-202",)
    later = tablet.do(periods.create, scene.period("20:01", "23:00")._asdict())
    assert {each[1:] for each in faults(tablet, later)[:-1]} == {("missing",)}


def test_the_chart_shows_only_the_active_positions_of_203(tablet, period, a):
    def outline(box):
        return [*box["lines"], *map(outline, box["children"])]

    tablet.do(command_chain.take, "Colonne Drôme")
    assert values(tablet, write(tablet, 203))["sectors"] == [
        {"sector": "A · Gare", "chief": "Cne Blanc"}
    ]
    rows = [{"sector": "A", "chief": "Cne Blanc", "branch": "nord"}, {"sector": "Cyno"}]
    branches = [{"branch": "Nord", "director": "Cdt Noir"}]
    write(tablet, 203, sectors=rows, branches=branches, food_unit="Sgt Miel")
    assert outline(values(tablet, write(tablet, 207))["chart"]["tree"]) == [
        *("Incident commander", "Colonne Drôme"),
        ["Operations section", ["Cyno"], ["Nord", "Cdt Noir", ["A", "Cne Blanc"]]],
        ["Logistics section", ["Service branch", ["Food unit", "Sgt Miel"]]],
    ]


def test_a_chief_planned_for_later_does_not_lead_the_sector_now(tablet, period):
    b = scene.sector(tablet, "B")
    later = tablet.do(periods.create, scene.period("20:01", "23:00")._asdict())
    write(tablet, 203, period=later, sectors=[{"sector": "B", "chief": "Ltn Nuit"}])
    assert not tablet.get("sector", b).get("chief")
    write(tablet, 203, period=period, sectors=[{"sector": "B", "chief": "Ltn Jour"}])
    assert tablet.get("sector", b)["chief"] == "Ltn Jour"


def test_hazards_and_resources_come_from_the_record(tablet, period, a):
    for found in ({"hazards": ["gas"]}, {"hazards": ["gas"], "hazard_details": "Cuve de fioul"}):
        tablet.do(classification.classify, scene.worksite(tablet, a), found)
    assert values(tablet, write(tablet, 208))["known_hazards"] == [
        {"hazard": "Gas", "where": "A-1, A-2"},
        {"hazard": "Cuve de fioul", "where": "A-2"},
    ]
    scene.team(tablet, sector=a)
    scene.team(tablet, "Partie", state="left")
    tablet.do(requests.add, INCIDENT, requests.Ask("cyno", ("Cyno", "Dogs"), 2, None))
    rows = values(tablet, write(tablet, 201))["resources"]
    assert [(row["resource"], row.get("identifier"), row["on_scene"]) for row in rows] == [
        ("Team", "SGP-1", True),
        ("2 × Dogs", None, False),
    ]


@pytest.mark.parametrize("sketched", [False, True])
def test_the_briefings_picture_is_frozen_when_it_is_issued(tablet, visitor, a, sketched):
    assert "There is no picture" in visitor.go("documents/sgc-201").text()
    tablet.do(places.add, "pma", POINT)
    sketch = tablet.do(sketches.create, scene.worksite(tablet, a))
    draft = write(tablet, 201, illustration=sketch if sketched else "map")
    visitor.go(f"documents/{draft}").submit("Issue")
    tablet.do(sketches.remove, sketch)
    blob = values(tablet, draft)["picture"]["blob"]
    assert tablet.ask(lambda state: state.blob(blob)).startswith(b"\x89PNG")
    assert ("A-1 · Sketch 1" if sketched else "Situation map") in visitor.reload().text()
