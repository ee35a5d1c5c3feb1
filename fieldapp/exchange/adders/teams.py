"""A roster as teams. One whose name is already there is left as it is, once described."""

from fieldapp.doctrine.text import fold
from fieldapp.exchange import cells
from fieldapp.exchange.adders.placing import Placing
from fieldapp.exchange.batch import COPIES, DIFFERING, TOTAL, Batch
from fieldapp.exchange.features import Feature
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import teams
from fieldapp.refusal import Refusal

TEAM_LIMIT = 5_000
_DETAILS = ("leader", "strength")
_CLASSES = {
    "heavy": "lourde lourd husar usarlourde heavyusar equipelourde",
    "medium": "moyenne moyen musar usarmoyenne mediumusar equipemoyenne",
    "other": "autre light legere leger",
    "vehicle": "engin vehicule",
}
_STATES = {
    "expected": "ontheway enroute attendue attendu entransit",
    "available": "disponible dispo surplace presente present",
    "resting": "aurepos repos enrepos",
    "left": "partie parti repartie desengagee desengage",
    "engaged": "engagee engage",
}


def add_teams(tx: Transaction, batch: Batch) -> None:
    batch.refuse_more_than(TEAM_LIMIT)
    batch.require("team")
    placing = Placing(tx, batch)
    existing = {fold(each["name"]): each for each in tx.find("team")}
    new = []
    for key, (feature, values) in _roster(batch).items():
        if key in existing and not existing[key].get("undescribed"):
            batch.known += 1
            if any(values[name] not in (None, existing[key].get(name)) for name in _DETAILS):
                batch.note(DIFFERING, feature)
            continue
        with batch.blaming(feature):
            standing = (
                _state(batch, feature, key in existing),
                placing.id_of(placing.stated(feature)),
            )
        new.append((values | {"team_class": _class(batch, feature)}, *standing))
    for values, state, sector in batch.writing(new):
        says = {"action": "team.created", "team": values["name"], "minor": True}
        if named := existing.get(fold(values["name"])):
            says["action"] = "team.changed"
            team = tx.update("team", named["id"], values | {"undescribed": None}, says)
        else:
            team = tx.create("team", values, says)
        teams.post(tx, team, {"type": "state", "state": state})
        if sector:
            teams.post(tx, team, {"type": "sector", "sector": sector})
    batch.added = len(new)


def _roster(batch: Batch) -> dict[str, tuple[Feature, Values]]:
    roster: dict[str, tuple[Feature, Values]] = {}
    for feature in batch.chosen:
        with batch.blaming(feature):
            name = batch.text(feature, "app-team", "name", "team")
            if not name:
                raise Refusal(_("The team has no name."))
            if cells.is_total(name):
                batch.note(TOTAL, feature)
            elif (first := roster.get(fold(name))) is None:
                roster[fold(name)] = feature, _team(batch, feature, name)
            elif first[0].properties == feature.properties:
                batch.note(COPIES, feature)
            else:
                raise Refusal(
                    _("%(name)s is also given at no. %(other)s.", name=name, other=first[0].number)
                )
    return roster


def _team(batch: Batch, feature: Feature, name: str) -> Values:
    field = definition("app-team").field("strength")
    strength = batch.described.text(feature, "strength")
    return {
        "name": name,
        "leader": batch.text(feature, "app-team", "leader"),
        "strength": cells.count(strength, str(field.label), int(field.max or 0)),
    }


def _class(batch: Batch, feature: Feature) -> str:
    found = cells.choice(batch.described.text(feature, "team_class") or "", _CLASSES)
    if found is None:
        batch.note(N_("Classed as “other”, having no known class: no. %(features)s."), feature)
    return found or "other"


def _state(batch: Batch, feature: Feature, has_worked: bool) -> str:
    text = batch.described.text(feature, "state")
    state = cells.strict_choice(text, definition("app-team").field("state").label, _STATES)
    if state == "engaged" and not has_worked:
        batch.note(N_("Available until assigned to a worksite here: no. %(features)s."), feature)
    return state if state in teams.STATES else "available"
