import pytest

from fieldapp.doctrine import quebec as q

OUT = ("263 & 463 & 763 10-16", "263 & 463 10-17")


def played(*lines, now=0, **details):
    """One line every 100 seconds."""
    return q.board([(100 * n, q.read_line(text), details) for n, text in enumerate(lines)], now)


def states(made):
    return [unit.state for unit in made.units.values()]


@pytest.mark.parametrize(
    ("then", "expected"),
    [
        (["PC 10-22"], "available available available"),
        (["PC à l’exception du 263 et de l’unité 763, 10-22"], "on_scene available en_route"),
        (["PC 10-19"], "on_scene on_scene available"),
        (["PC 10-26"], "on_scene on_scene en_route"),
        (["463 10-49", "763 10-27", "PC 10-22"], "available returning out_of_service"),
        (["763 10-41", "463 10-17 caserne"], "on_scene station_unavailable cannot_respond"),
        (["263 10-34 10-16", "263 10-35 10-5"], "on_scene on_scene en_route"),
        (["Centrale au 763, 10-28, 10-17 dans 30 minutes"], "on_scene on_scene en_route"),
        (["263 10-06"], "on_scene on_scene en_route"),
    ],
)
def test_the_state_of_each_unit(then, expected):
    made = played(*OUT, *then)
    assert (states(made), made.card) == (expected.split(), "open")


def test_details_keep_units_and_cancel_assignments():
    assert states(played(*OUT, "PC 10-22", **{"except": "463"})) == [
        "available",
        "on_scene",
        "available",
    ]
    assert states(played(*OUT, "763 10-3", cancelled="affectation annulée"))[2] == "cancelled"
    assert states(played(*OUT, "763 10-3", cancelled="message annulé"))[2] == "en_route"


@pytest.mark.parametrize(
    ("then", "card"),
    [
        (["263 10-5"], "open"),
        (["PC 10-26", "263 10-17 caserne"], "open"),
        (["263 10-49", "263 10-17 caserne"], "open"),
        (["263 10-5", "263 10-27", "263 10-17 caserne"], "open"),
        (["263 10-49", "263 10-17 caserne", "263 10-5"], "closed"),
        (["263 10-5", "613 10-27", "263 10-17 caserne"], "closed"),
        (["PC 10-19", "263 10-17 caserne"], "closed"),
        (["PC 10-22", "caserne 63 10-17 caserne"], "closed"),
        (["PC 10-22", "caserne 48 10-17 caserne"], "open"),
    ],
)
def test_the_card_closes_with_10_5_and_10_17_caserne(then, card):
    assert played("263 10-16", *then).card == card


def test_a_repeated_code_keeps_the_time_since_when():
    assert played(*OUT, "263 10-17").units["263"].since == 100


def test_the_alarm_level_holds_until_the_next_card():
    fire = (*OUT, "263 10-07", "PC 10-13 code 99", "PC 10-08", "263 463 763 10-5 10-17 caserne")
    made = played(*fire)
    assert (made.alarm, made.chemical, made.card, made.dues) == (3, 2, "closed", [])
    assert (played(*fire[:3]).alarm, played(*fire, "263 10-16").alarm) == (1, 0)


@pytest.mark.parametrize(
    ("then", "dues"),
    [
        ([], [("first_code", 160)]),
        (["763 10-17"], [("first_code", 160)]),
        (["263 10-07", "763 10-17"], [("update", 800)]),
        (["263 10-07", "PC 10-12", "PC 10-35"], [("update", 900)]),
        (["PC 10-12"], [("first_code", 160), ("update", 800)]),
        (["PC 10-18", "PC 10-18"], [("update", 900)]),
        (["PC 10-07", "PC 10-22 sauf 263"], [("update", 800)]),
        (["PC 10-07", "PC 10-10"], []),
        (["PC 10-19"], []),
    ],
)
def test_what_falls_due(then, dues):
    assert [(due.kind, due.at) for due in played(*OUT, *then).dues] == dues


def test_a_code_is_late_after_the_minute():
    assert [played(*OUT, now=now).dues[0].late for now in (160, 161)] == [False, True]
