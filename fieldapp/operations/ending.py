"""Closing an incident, reopening it, and deleting it."""

from typing import NamedTuple

from fieldapp.doctrine.text import fold
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.state import State
from fieldapp.journal.transaction import Transaction, is_closed
from fieldapp.language import _
from fieldapp.operations import requests, sectors, teams, worksite_list
from fieldapp.refusal import Refusal


class Unfinished(NamedTuple):
    trapped: int
    missing: int  # besides those trapped
    uncounted: int  # open worksites where nobody has said how many are missing
    teams: int
    requests: int


def unfinished(state: State) -> Unfinished:
    people = worksite_list.outstanding(state, sectors.WHOLE_INCIDENT)
    # The 2015 edition counts the confirmed live among the missing.
    located = people.trapped if state.incident["edition"] == "2015" else 0
    missing = max(people.missing.known - located, 0)
    at_work = sum(bool(each.jobs) for each in teams.standings(state))
    asked = len(requests.outstanding(state))
    return Unfinished(people.trapped, missing, people.missing.unknown_worksites, at_work, asked)


def close(tx: Transaction, seen: str | None = None) -> None:
    """`seen` is the warning on the page that asked, so that none is missed."""
    if is_closed(tx):
        return
    if seen not in (None, warning(unfinished(tx))):
        raise Refusal(_("The record changed while this was on screen. Reload, and read it again."))
    tx.update("incident", tx.incident["id"], {"closed": True}, {"action": "incident.closed"})


def warning(left: Unfinished) -> str:
    return "-".join(map(str, left))


def reopen(tx: Transaction) -> None:
    if tx.incident.get("archived"):
        raise Refusal(_("An archive stays closed."))
    if is_closed(tx):
        tx.update("incident", tx.incident["id"], {"closed": False}, {"action": "incident.reopened"})


def delete(folder: DataFolder, incident_id: str, typed_name: str) -> None:
    with folder.open(incident_id).reading() as state:
        name = state.incident["name"]
    if fold(typed_name) != fold(name):
        raise Refusal(_("To delete it, type its name: %(name)s", name=name), "name")
    folder.delete(incident_id)
