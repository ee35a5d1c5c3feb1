import pytest

from fieldapp.journal import derive
from fieldapp.journal.transaction import new_key
from fieldapp.operations import (
    amendments,
    incidents,
    log,
    merging,
    pack,
    ranges,
    register,
    teams,
    work,
    worksites,
)
from support.scene import listed, location, read, sector, team, worksite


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


class Follower:
    """Asks for the changes since it last asked."""

    def __init__(self, visitor):
        self.visitor, self.bookmark = visitor, take(visitor)["bookmark"]

    def changes(self):
        taken = take(self.visitor, f"?since={self.bookmark}")
        self.bookmark = taken["bookmark"]
        return taken["changes"]

    def sent(self, key):
        return {each["code"]: each[key] for _index, each in self.changes()["placed"]}


def test_only_what_changed_is_sent_again(tablet, visitor, monkeypatch):
    monkeypatch.setattr(pack, "DETAIL_LIMIT", 0)
    a, crew = sector(tablet), team(tablet)
    first, second, _third = (worksite(tablet, a) for _ in range(3))
    follower = Follower(visitor)
    assert follower.changes() == {"dropped": [], "placed": [], "detailed": [], "total": 3}
    for trapped in (2, 4):  # the second time, its row is already the table's last
        location(tablet, second, live=2)
        assert follower.sent("trapped") == {"A-2": trapped}
    tablet.do(amendments.undo, tablet.last_key)
    assert follower.sent("trapped") == {"A-2": 2}
    tablet.do(work.assign, first, crew, 3)
    assert follower.sent("teams") == {"A-1": ["SGP-1"]}
    tablet.do(teams.change, crew, {"name": "SGP-9"})
    assert follower.sent("teams") == {"A-1": ["SGP-9"]}
    tablet.do(merging.merge, first, second)
    changes = follower.changes()
    assert (set(changes["dropped"]), changes["total"]) == ({first, second}, 2)
    assert [(at, w["code"], w["trapped"]) for at, w in changes["placed"]] == [(0, "A-1", 2)]


def test_a_note_and_its_undoing_renew_the_detail(tablet, visitor):
    site, _other = worksite(tablet), worksite(tablet)
    follower = Follower(visitor)
    tablet.do(log.add_note, "Écoute", site)
    (detail,) = follower.sent("detail").values()
    assert detail["history"][0]["text"].endswith("Écoute")
    tablet.do(amendments.undo, tablet.last_key)
    (detail,) = follower.sent("detail").values()
    assert [line["withdrawn"] for line in detail["history"]] == [False, True, False]


def _rebuild(tablet, visitor):
    with tablet.store.writing() as state:
        derive.rebuild(state)


def _replace_file(tablet, visitor):
    with tablet.store.released():
        pass


@pytest.mark.parametrize(
    "upheaval",
    [
        _rebuild,
        _replace_file,
        lambda tablet, visitor: tablet.do(incidents.change, {"edition": "2020"}),
        lambda tablet, visitor: tablet.do(incidents.change, {"timezone": "Indian/Reunion"}),
        lambda tablet, visitor: visitor.client.environ_base.update(HTTP_ACCEPT_LANGUAGE="fr"),
    ],
)
def test_the_pack_is_whole_when_changes_would_not_do(tablet, visitor, upheaval):
    worksite(tablet)
    since = f"?since={take(visitor)['bookmark']}"
    upheaval(tablet, visitor)
    assert take(visitor, since) == take(visitor)


@pytest.mark.parametrize("since", ["x", "1-1-1-1-0123456789abcdef-", f"{'9' * 30}-1-1-1-0-"])
def test_a_strange_bookmark_gets_a_whole_pack(visitor, since):
    assert take(visitor, f"?since={since}") == take(visitor)
