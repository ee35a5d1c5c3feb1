"""A pack mended with the server's changes, against a whole one taken at the same moment."""

import json
import os
from random import Random

import pytest

from fieldapp.operations import pack
from fieldapp.web.app import create_app
from support import fleet, scene
from support.doings import DOINGS, HABITS

ROUNDS = int(os.environ.get("FIELDAPP_MENDING", "1"))  # times through every kind of action
MEND = """async (text) => {
  const home = document.querySelector("script[src$='js/app.js']").src;
  const { mended } = await import(home.replace("app.js", "offline/pack.js"));
  let [held, ...changes] = JSON.parse(text);
  return changes.map((each) => JSON.stringify((held = mended(held, each))));
}"""


def play(tablet, other, habits, dice):
    """Random work here and on another tablet, which is synced now and then, often in part."""
    account = fleet.Account()
    for name in ("sector", "sector", "team", *["worksite"] * 6, "locate", "assign"):
        account.attempt(tablet, DOINGS[name], dice)
    fleet.send(tablet, other)
    yield
    for name in dice.sample(habits * ROUNDS, len(habits) * ROUNDS):
        for each in (tablet, other):
            each.clock.now += dice.choice([0, 90])
            if account.attempt(each, DOINGS[name], dice) and each is tablet:
                yield
        if dice.random() < 0.3:
            fleet.send(other, tablet, dice.choice([None, 2]))
            fleet.send(tablet, other)
            yield


@pytest.mark.parametrize("habits", [HABITS[0], HABITS[1] * 3], ids=["anything", "victims"])
def test_a_mended_pack_is_a_fresh_one(tablet, clocked, browse, tmp_path, monkeypatch, habits):
    monkeypatch.setattr(pack, "DETAIL_LIMIT", 4)
    tablet.clock.set("20:00")
    client, dice = create_app(tablet.folder).test_client(), Random(len(habits))
    address, fresh, sent = f"/i/{tablet.folder.current}/pack", [], []
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        for _step in play(tablet, other, habits, dice):
            known = [each["id"] for each in fresh[-1]["worksites"]] if fresh else []
            query = {"opened": known[-dice.choice([1, 1, 1, 2]) :]}
            since = {"since": sent[-1]["bookmark"]} if sent else {}
            sent.append(client.get(address, query_string=query | since).json)
            fresh.append(client.get(address, query_string=query).json)
    assert all("changes" in each for each in sent[1:])
    screen = browse(clocked)
    screen.go("log")
    for mended, whole in zip(screen.page.evaluate(MEND, json.dumps(sent)), fresh[1:], strict=True):
        assert json.loads(mended) == whole
