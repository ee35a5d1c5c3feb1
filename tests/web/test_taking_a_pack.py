import pytest

from fieldapp.journal.transaction import new_key
from fieldapp.operations import amendments, log, pack, ranges, register, worksites
from support.scene import listed, read, sector, team, worksite


def take(visitor, query=""):
    return visitor.go(f"pack{query}").response.json


def ask_numbers(visitor):
    visitor.go("pack/numbers", 204, method="POST")
    return take(visitor)["numbers"]


def paint(visitor, number, status=200, path="worksites/new", **fields):
    data = {"_key": new_key(), "_number": number, **fields}
    return visitor.go(path, status, method="POST", data=data)


def test_each_browser_gets_its_own_block_and_the_log_says_nothing(tablet, visitor):
    other, lines = visitor.another(), tablet.ask(log.lines)
    assert (take(visitor)["numbers"], take(visitor)["wantsNumbers"]) == ([], True)
    assert ask_numbers(visitor) == ask_numbers(visitor) == list(range(501, 521))
    assert ask_numbers(other) == list(range(521, 541))
    assert tablet.ask(log.lines) == lines


def test_another_block_comes_before_the_first_runs_out(visitor):
    for number in ask_numbers(visitor)[:11]:
        assert not take(visitor)["wantsNumbers"]
        paint(visitor, number)
    assert ask_numbers(visitor) == list(range(512, 541))


def test_ordinary_numbers_step_over_blocks_and_do_not_jump_after_them(tablet, visitor, monkeypatch):
    monkeypatch.setattr(ranges, "LOWEST", 3)
    a = sector(tablet)
    worksite(tablet, a)
    ask_numbers(visitor)  # 3 to 22
    tablet.do(ranges.grant, "another", 2)  # 23 and 24
    paint(visitor, 7, sector=a)
    assert [read(tablet, worksite(tablet, a), "code") for _ in range(3)] == ["A-2", "A-25", "A-26"]
    assert ask_numbers(visitor.another())[0] == 27


@pytest.mark.parametrize(
    ("number", "cause"),
    [
        ("501", "The code A-501 is already taken."),
        ("521", "Number 521 was not set aside for this device."),
        ("0", "Number 0 was not set aside for this device."),
        ("5O2", "“5O2” is not a worksite number."),
    ],
)
def test_a_wrong_number_is_refused_and_never_changed(tablet, visitor, number, cause):
    a, other = sector(tablet), visitor.another()
    ask_numbers(visitor), ask_numbers(other)
    paint(visitor, 501, sector=a)
    assert paint(visitor, number, 422, sector=a).errors == {"": cause}
    assert listed(tablet) == ["A-501"]


def test_a_number_serves_a_team_but_no_sub_site_and_stays_used_when_undone(tablet, visitor):
    a, fra = sector(tablet), team(tablet, "FRA01")
    tablet.do(ranges.grant, "tablet")
    made = tablet.do(
        worksites.create, {"sector": a, "numbered_by": fra, "number": 501, "holder": "tablet"}
    )
    key = tablet.last_key
    assert listed(tablet) == ["A-FRA01-0501"]
    refused = paint(visitor, ask_numbers(visitor)[0], 422, f"worksites/{made}/sites/new")
    assert "A sub-site takes its worksite’s number" in refused.errors[""]
    tablet.do(amendments.undo, key)
    assert tablet.ask(ranges.free, "tablet")[0] == 502


def test_detail_goes_to_those_opened_then_to_my_sector(tablet, visitor, monkeypatch):
    monkeypatch.setattr(pack, "DETAIL_LIMIT", 2)
    a, b = sector(tablet), sector(tablet)
    _a1, a2 = worksite(tablet, a), worksite(tablet, a)
    visitor.go("worksites/new", method="POST", data={"_key": new_key(), "sector": b})
    taken = take(visitor, f"?opened={a2}&opened=nonsense")
    detailed = {each["code"]: "detail" in each for each in taken["worksites"]}
    assert (taken["mySector"], detailed) == (b, {"A-1": False, "A-2": True, "B-1": True})


def test_the_pack_holds_no_victims_name(tablet, visitor):
    tablet.do(register.add, worksite(tablet), {"names": "Hélène Valcros"})
    assert "victim no. 1 added" in visitor.go("pack").response.text
    assert "Valcros" not in visitor.response.text
