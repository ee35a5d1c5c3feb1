"""What a person may do on a tablet, picked by dice among the records that it holds."""

from fieldapp.doctrine.photos import Photo
from fieldapp.forms.asks import Ask
from fieldapp.operations import (
    amendments,
    classification,
    disputes,
    documents,
    issuing,
    log,
    merging,
    messages,
    periods,
    photos,
    register,
    reports,
    requests,
    sectors,
    sketches,
    teams,
    victims,
    work,
    worksites,
)
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.subjects import INCIDENT, Subject
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.refusal import Refusal
from support.pictures import picture

WORDS = ("Mairie", "École", "Halle", "2 rue Haute")


class Hand:
    """Choices are few, so that tablets often touch the same thing."""

    def __init__(self, tx, dice):
        self.tx, self.dice = tx, dice

    def among(self, choices):
        if not choices:
            raise Refusal("There is nothing to act on.")
        return self.dice.choice(choices)

    def one(self, kind):
        found = self.tx.find(kind)
        return self.among(found[:1] + found[-2:] + found)

    def id(self, kind):
        return self.one(kind)["id"]

    def maybe(self, kind):
        return self.among([None, *(each["id"] for each in self.tx.find(kind))])

    def some(self, **choices):
        keys = self.dice.sample(sorted(choices), self.dice.randint(1, 2))
        return {key: self.among(choices[key]) for key in keys}

    def subject(self):
        kind = self.among(["worksite", "worksite", "sector", None])
        return Subject(kind, self.id(kind)) if kind else INCIDENT

    def action(self, undone=False):
        lines = [each for each in log.lines(self.tx) if bool(each["withdrawn"]) == undone]
        return self.among(lines[:8] + lines)["submission"]

    def draft(self):
        return documents.saved(self.tx, self.id("draft"), self.tx.at)


def _describe(tx, hand):
    spots = ([43.6, 3.9], [43.60001, 3.9], [43.7, 3.8])
    worksites.change(tx, hand.id("worksite"), hand.some(name=WORDS, address=WORDS, position=spots))


def _classify(tx, hand):
    facts = hand.some(
        confirmed_live=(0, 1, 3), missing=(None, 0, 4, 9), deceased=(0, 2), hazards=(["gas"], None)
    )
    classification.classify(tx, hand.id("worksite"), facts)


def _locate(tx, hand):
    victims.add_location(tx, hand.id("worksite"), hand.some(live=(1, 2), dead=(0, 1)))


def _mark(tx, hand):
    victims.mark(tx, hand.id("location"), hand.among(["live", "dead", "died", "removed"]))


def _leave(tx, hand):
    site, team = hand.among(tx.rows("SELECT worksite, team FROM engagements ORDER BY 1, 2"))
    work.complete(tx, site, team, hand.among(["stay", "release", "close"]))


def _change_team(tx, hand):
    changes = hand.some(name=WORDS, state=("resting", "available"), sector=[hand.maybe("sector")])
    teams.change(tx, hand.id("team"), changes)


def _draw(tx, hand):
    line = {"type": "line", "colour": "red", "points": [[1, 1], [9, hand.among([5, 9])]], "z": 1}
    sketches.draw(tx, hand.id("sketch"), {f"{hand.among([1, 2]):08x}": hand.among([line, None])})


def _photograph(tx, hand):
    photos.add(tx, hand.id("worksite"), [Photo(picture(hand.among(["red", "blue", "green"])))])


def _draft(tx, hand):
    subject = hand.subject()
    form = messages.usual_form(tx, subject) or messages.FIRST
    asks = {"asks": {"cyno": {"count": hand.among([1, 2])}}}
    issuing.save(tx, documents.new(tx, form, subject, tx.at), asks)


def _report(tx, hand):
    scopes = [SectorReport(hand.maybe("sector") or "all"), WorksiteReport(hand.id("worksite"))]
    report = hand.among(scopes)
    reports.issue(tx, report, reports.draft(tx, report, reports.next_period(tx, report, tx.now)))


def _correct_report(tx, hand):
    old = hand.one("document")
    report, period = reports.report_of(old), reports.period_of(old["values"])
    reports.issue(tx, report, reports.draft(tx, report, period, old), old["id"])


def _shorten_period(tx, hand):
    period = hand.one("period")
    periods.change(tx, period["id"], {"end": period["end"] - hand.among([600, 3600])})


def _settle(tx, hand):
    dispute = hand.among([each for each in disputes.every(tx) if each.every_remedy])
    disputes.settle(tx, dispute.key, hand.among(dispute.every_remedy).key, dispute.fingerprint)


def _merge(tx, hand):
    """Sometimes their first two V's are said to be one place."""
    kept = hand.one("worksite")
    other = hand.among([each for each in tx.find("worksite") if merging.may_merge(kept, each)])
    spots = (tx.find("location", worksite=each["id"])[:1] for each in (other, kept))
    places = {theirs["id"]: ours["id"] for theirs, ours in zip(*spots, strict=False)}
    merging.merge(tx, kept["id"], other["id"], hand.among([None, places]))


DOINGS = {
    "merge": _merge,
    "settle": _settle,
    "sector": lambda tx, hand: sectors.create(tx, {}, hand.maybe("sector")),
    "name_sector": lambda tx, hand: sectors.change(
        tx, hand.id("sector"), hand.some(name=WORDS, chief=WORDS)
    ),
    "team": lambda tx, hand: teams.create(
        tx, {"name": hand.among(WORDS), "team_class": "heavy", "sector": hand.maybe("sector")}
    ),
    "change_team": _change_team,
    "worksite": lambda tx, hand: worksites.create(
        tx, {"sector": hand.maybe("sector"), "address": hand.among(WORDS)}
    ),
    "sub_site": lambda tx, hand: worksites.create(tx, {}, hand.id("worksite")),
    "describe": _describe,
    "move": lambda tx, hand: worksites.change(
        tx, hand.id("worksite"), {"sector": hand.maybe("sector")}
    ),
    "rename": lambda tx, hand: worksites.rename(tx, hand.id("worksite")),
    "pin": lambda tx, hand: worksites.pin(tx, hand.id("worksite"), hand.among([True, False])),
    "classify": _classify,
    "locate": _locate,
    "mark": _mark,
    "extract": lambda tx, hand: victims.mark(tx, hand.id("location"), "extracted"),
    "register": lambda tx, hand: register.add(tx, hand.id("worksite"), {"triage": "imp"}),
    "triage": lambda tx, hand: register.change(
        tx, hand.id("victim"), hand.some(triage=("ua", "ur"), names=("Ana Vial", "Léo Brun"))
    ),
    "assign": lambda tx, hand: work.assign(
        tx, hand.id("worksite"), hand.id("team"), hand.among([3, 4])
    ),
    "leave": _leave,
    "close": lambda tx, hand: work.close(tx, hand.id("worksite")),
    "reopen": lambda tx, hand: work.reopen(tx, hand.id("worksite")),
    "sketch": lambda tx, hand: sketches.create(tx, hand.id("worksite")),
    "draw": _draw,
    "photograph": _photograph,
    "note": lambda tx, hand: log.add_note(tx, hand.among(WORDS), hand.maybe("worksite")),
    "draft": _draft,
    "edit_draft": lambda tx, hand: messages.set_urgent(tx, hand.draft(), hand.among([True, False])),
    "issue": lambda tx, hand: issuing.issue(tx, hand.draft()),
    "discard": lambda tx, hand: issuing.discard(tx, hand.draft()),
    "ask": lambda tx, hand: requests.ask(
        tx, hand.subject(), Ask("grue", ("Grue", "Crane"), hand.among([1, 2]), None)
    ),
    "grant": lambda tx, hand: requests.grant(tx, hand.id("request"), hand.among([None, 30])),
    "arrive": lambda tx, hand: requests.arrive(tx, hand.id("request")),
    "cancel": lambda tx, hand: requests.end(tx, hand.id("request"), "cancelled"),
    "report": _report,
    "correct_report": _correct_report,
    "period": lambda tx, hand: periods.create(tx, periods.proposed(tx, tx.at)._asdict()),
    "shorten_period": _shorten_period,
    "undo": lambda tx, hand: amendments.undo(tx, hand.action()),
    "restore": lambda tx, hand: amendments.restore(tx, hand.action(undone=True)),
    "retime": lambda tx, hand: amendments.retime(
        tx, hand.action(), tx.now - hand.among([60, 600, 3600])
    ),
}
# Half of the incidents dwell on victims, where merges and undoings pile up on each other.
_VICTIMS = ["locate", "locate", "extract", "mark", "classify", "merge", "settle", "undo", "restore"]
HABITS = (
    [*DOINGS, "worksite", "describe", "classify", "locate", "extract", "assign", "undo", "settle"],
    [*_VICTIMS, "worksite", "close", "reopen"],
)
