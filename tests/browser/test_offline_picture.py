"""The browser's picture against the server's own result, on the same entries."""

import json
import random
from contextlib import suppress
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from fieldapp.journal.entry import derived_id
from fieldapp.operations import incidents, work
from fieldapp.refusal import Refusal
from fieldapp.web.app import create_app
from support.scene import location, sector, worksite
from support.tablet import paris

LOAD = """async () => {
  const home = document.querySelector("script[src$='js/app.js']").src.replace("app.js", "offline/");
  for (const name of ["model", "pack", "outbox"])
    Object.assign(window, await import(`${home}${name}.js`));
}"""
STORIES, STEPS = 25, 6
BRIEF = "code letter reason state trapped missing missingAtLeast rescued dead hazards address"
CHOICES = {
    "2015": {"voids": ["big", "small", ""], "level_needed": ["3", "4", ""]},
    "2020": {"duration": ["short", "long", ""], "deceased": ["", "0", "1", "2", "4"]},
}
SHARED = {
    "missing": ["", "0", "1", "3", "6", "9"],
    "confirmed_live": ["", "0", "1", "2", "4"],
    "hazards": ["gas", "fire", ""],
}


class Story:
    """Random field work on one worksite, sent as the outbox sends it."""

    def __init__(self, client, home, edition, seed):
        self.client, self.home, self.random = client, home, random.Random(f"{edition} {seed}")
        self.answers = SHARED | CHOICES[edition]
        self.at, self.locations, self.id = paris("09:00"), [], None

    def send(self, kind, path, fields):
        key = f"{self.random.getrandbits(128):032x}"
        self.at += self.random.choice([0, 60, 240, 900])
        if kind != "worksite" and self.random.random() < 0.15:
            earlier = self.at - self.random.choice([300, 1800])
            fields["at"] = f"{datetime.fromtimestamp(earlier, ZoneInfo('Europe/Paris')):%FT%H:%M}"
        fields["_key"], url = key, f"{self.home}/{path}"
        headers = {"X-Outbox": "1", "X-Happened-At": str(self.at)}
        saved = self.client.post(url, data=fields, headers=headers).json["state"] == "saved"
        if kind == "worksite":
            self.id = derived_id(key, 1)
        elif kind == "location" and saved:
            self.locations.append(derived_id(key, 1))
        entry = {"key": key, "kind": kind, "url": url, "at": self.at, "worksite": self.id}
        return entry | {"fields": [*map(list, fields.items())], "state": "waiting", "saved": saved}

    def step(self):
        pick, roll = self.random.choice, self.random.random()
        if roll < 0.4:
            asked = self.random.sample(sorted(self.answers), self.random.randint(0, 4))
            fields = {key: pick(self.answers[key]) for key in asked}
            if "missing" in fields and self.random.random() < 0.2:  # from a stale page
                fields["_base"] = json.dumps({"missing": pick([{}, {"missing": ["3"]}])})
            return self.send("classification", f"worksites/{self.id}/classify", fields)
        if roll < 0.55 or not self.locations:
            fields = {"live": pick(["", "", "1", "3"]), "dead": pick(["", "", "1"])}
            return self.send("location", f"worksites/{self.id}/locations/new", fields)
        kind = pick(["live", "live", "dead", "extracted", "extracted", "died", "removed"])
        fields = {"type": kind, "people": pick("112")}
        return self.send("mark", f"locations/{pick(self.locations)}", fields)


def outline(picture):
    def of(each):
        detail = each["detail"]
        marks = [
            (v["id"], v["number"], v["live"], v["dead"], v["lines"]) for v in detail["locations"]
        ]
        return [each[key] for key in BRIEF.split()], marks, detail["values"], detail["unmarked"]

    return {each["id"]: of(each) for each in picture["worksites"]}


def play(tablet, edition, stories):
    """Three packs: before the entries, halfway through them, and after."""
    tablet.do(incidents.change, {"edition": edition})
    a, client = sector(tablet), create_app(tablet.folder).test_client()
    home = f"/i/{tablet.folder.current}"
    tablet.clock.set("23:00")
    client.post(f"{home}/pack/numbers")
    told = [Story(client, home, edition, seed) for seed in range(stories)]
    for story in told[5:]:
        story.send("worksite", "worksites/new", {"sector": a})
        story.step(), story.step()
        if story.random.random() < 0.5:
            with suppress(Refusal):
                tablet.do(work.close, story.id, at="09:20")
    packs = [client.get(f"{home}/pack").json]
    first = [
        story.send(
            "worksite", "worksites/new", {"sector": a, "_number": str(501 + n), "address": "2 rue"}
        )
        for n, story in enumerate(told[:5])
    ]
    first += [story.step() for story in told for _ in range(3)]
    packs.append(client.get(f"{home}/pack").json)
    second = [story.step() for story in told for _ in range(STEPS)]
    return [*packs, client.get(f"{home}/pack").json], first, second


@pytest.mark.parametrize("edition", ["2015", "2020"])
def test_the_picture_is_what_the_server_makes_of_the_same_entries(tablet, clocked, browse, edition):
    (before, halfway, after), first, second = play(tablet, edition, STORIES)
    screen = browse(clocked)
    screen.go("log")
    screen.page.evaluate(LOAD)

    def applied(pack, entries):
        script = "async (text) => JSON.stringify(await applied(...JSON.parse(text)))"
        return json.loads(screen.page.evaluate(script, json.dumps([pack, entries])))

    drawn, refused = (
        applied(before, first + second),
        {e["key"] for e in first + second if not e["saved"]},
    )
    assert 0 < len(refused) < len(first + second) / 2
    assert set(drawn["refused"]) == refused
    assert outline(drawn) == outline(after)
    assert drawn["numbers"] == after["numbers"] == list(range(506, 521))
    held = [entry for entry in first if entry["saved"]]
    assert outline(applied(halfway, held + second)) == outline(after)


def test_a_replayed_entry_counts_once_at_every_moment(tablet, clocked, browse):
    a = sector(tablet)
    v1 = location(tablet, worksite(tablet, a), live=3)
    screen, incident = browse(clocked), tablet.folder.current
    screen.allowed.append("ERR_FAILED")
    screen.go("log")
    page = screen.page
    page.evaluate(LOAD)
    assert page.evaluate("refresh", incident)
    counts = f"""async () => {{
      const [{{ trapped, rescued, waiting }}] = (await picture("{incident}")).worksites;
      return [trapped, rescued, waiting];
    }}"""
    code = page.evaluate(f"async () => nextCode(await picture('{incident}'), '{a}')")
    assert code == {"number": 501, "code": "A-501"}

    page.route("**/locations/*", lambda route: route.abort())
    entry = {"key": "a" * 32, "kind": "mark", "url": f"/i/{incident}/locations/{v1}"}
    page.evaluate("add", entry | {"fields": [["type", "extracted"], ["people", "1"]]})
    page.evaluate("flush()")
    assert page.evaluate(counts) == [2, 1, 1]

    page.unroute("**/locations/*")
    seen = page.evaluate(f"""async () => {{
      const seen = new Set();
      let sending = true;
      flush().then(() => (sending = false));
      while (sending) seen.add((await ({counts})()).slice(0, 2).join());
      return [...seen];
    }}""")
    assert (seen, page.evaluate("entries()")) == (["2,1"], [])
    screen.go("log")
    page.evaluate(LOAD)
    assert page.evaluate(counts) == [2, 1, 0]
    page.evaluate(
        "new Promise((done) => { document.addEventListener('fa:pack', done); keepFresh(); })"
    )
    assert page.evaluate("pack", incident)["worksites"][0]["rescued"] == 1
    assert page.evaluate(counts) == [2, 1, 0]
