"""Helping with a radio line while it is typed or tapped."""

from collections.abc import Mapping
from typing import NamedTuple

from fieldapp.doctrine import quebec
from fieldapp.doctrine.quebec import Detail, Line
from fieldapp.doctrine.quebec.details import ADDRESS
from fieldapp.doctrine.text import clean
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.operations import radio_log
from fieldapp.operations.overview import nameless
from fieldapp.refusal import Refusal

LONGEST_DETAIL = 200
_AFTER_STATE = {
    "en_route": ("10-17",),
    "on_scene": ("10-5", "10-49"),
    "cancelled": ("10-5",),
}
_WHILE_WORKING = ("10-08", "10-09", "10-10", "10-22", "10-26", "10-34", "10-35", "10-36")


class Reading(NamedTuple):
    line: Line
    details: dict[str, str]
    asked: list[Detail]  # the questions to show
    lacking: list[Detail]
    meaning: str
    words: str


def read(state: State, typed: str, answers: Mapping[str, str]) -> Reading:
    """Answers that belong to no code of this line are dropped."""
    line = quebec.read_line(typed)
    every = [each for code in line.codes for each in quebec.CODES[code].details]
    details = {each.key: given for each in every if (given := _answer(each, answers))}
    if ADDRESS.key not in details and (address := _known_address(state, line)):
        details[ADDRESS.key] = address
    lacking = quebec.lacking(line, details)
    asked = [
        each
        for each in dict.fromkeys([*every, *lacking])
        if each in lacking or each.key in details or not each.required
    ]
    words = nameless(state)(quebec.words(line, details, in_full=True))
    return Reading(line, details, asked, lacking, quebec.meaning(line), words)


def _answer(detail: Detail, answers: Mapping[str, str]) -> str:
    given = " ".join(clean(answers.get(detail.key, "")).split())
    if len(given) > LONGEST_DETAIL:
        message = _("A detail holds at most %(limit)s characters.", limit=LONGEST_DETAIL)
        raise Refusal(message, detail.key)
    return given


def _known_address(state: State, line: Line) -> str:
    """That of the open card's last 10-16, unless the line's own words may name a place."""
    if line.rest and ("10-16" in line.codes or "pour le" in line.rest.lower()):
        return ""
    calls = list(radio_log.heard(state))
    board = quebec.board(calls, 0)
    if board.card != "open":
        return ""
    for at, earlier, details in reversed(calls):
        if earlier.codes == ("10-16",) and at >= (board.card_since or 0):
            return details.get(ADDRESS.key) or earlier.rest.removeprefix("pour ").removeprefix(
                "le "
            )
    return ""


def known_units(state: State, board: quebec.Board) -> list[str]:
    """Those heard so far, and the teams that are named by a unit's number."""
    teams = [team["name"] for team in state.find("team") if quebec.unit_type(team["name"])]
    return [quebec.COMMAND_POST, *sorted({*board.units, *teams}, key=lambda u: (len(u), u))]


def likely_codes(board: quebec.Board) -> list[str]:
    """In the guide's order, so that the alerts always come last."""
    likely = {"10-16", "10-70", "Code rouge"}
    for unit in board.units.values():
        likely.update(_AFTER_STATE.get(unit.state, unit.owes))
    for due in board.dues:
        likely.update(due.codes)
    if board.card != "open":
        likely.update(("10-5", "10-17", "10-17 caserne", "10-27"))
    elif board.alarm:
        likely.update(_WHILE_WORKING, [f"10-{min(11 + board.alarm, 15)}"])
    return [code for code in quebec.CODES if code in likely]
