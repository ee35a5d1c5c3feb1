"""The sentences that the first five frames have in common."""

import re

from fieldapp.doctrine.speech import counted, de, filled, listed, lowered
from fieldapp.journal.entry import Values
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours.frame_parts import means, ticked

ROADS = {
    "motorway": "l’autoroute",
    "national": "la route nationale",
    "departmental": "la route départementale",
    "inner_ring": "la rocade intérieure",
    "outer_ring": "la rocade extérieure",
}
_ARTICLE = re.compile("(le|la|les|une?) |l['’]", re.IGNORECASE)


def _governed(words: str | None, bare: str, le: str, les: str) -> str:
    if not words:
        return ""
    first, _space, rest = words.partition(" ")
    if rest and first.lower() in ("le", "les"):
        return f"{le if first.lower() == 'le' else les} {rest}"
    return de(words) if bare == "de" else f"{bare} {words}"


def of(words: str | None) -> str:
    """`du garage`, `des combles`, `d’une lance`."""
    return _governed(_inside(words), "de", "du", "des")


def of_place(name: str | None) -> str:
    """`du Muy`, `de La Garde`."""
    return _governed(name, "de", "du", "des")


def to(words: str | None) -> str:
    """`au garage`, `aux combles`, `à la toiture`."""
    return _governed(_inside(words), "à", "au", "aux")


def _inside(words: str | None) -> str | None:
    """Keyboards put a capital on a leading article."""
    return words[0].lower() + words[1:] if words and _ARTICLE.match(words) else words


def phrase(*words: str | None) -> str:
    return " ".join(filter(None, words))


def clauses(*words: str | None) -> str:
    return ", ".join(filter(None, words))


def people(number: int | None) -> str:
    return counted(number or None, "personne", feminine=True)


def where(context: Context, values: Values) -> list[str]:
    status = {"confirmed": "adresse confirmée", "changed": "adresse modifiée"}
    address = status.get(values.get("address_status", ""))
    return [
        clauses(
            filled("en intervention pour {}", lowered(values.get("nature", ""))),
            filled("en commune {}", of_place(values.get("commune"))),
            filled("sur le chantier {}", context.subject.label(context.state)),
        ),
        _road(values),
        filled("{} : {}", address or "adresse", values.get("address")) or address or "",
    ]


def _road(values: Values) -> str:
    road = phrase(ROADS.get(values.get("road_type", "")), values.get("road_number"))
    start, end = values.get("junction_from"), values.get("junction_to")
    return clauses(
        filled("sur {}", road),
        filled("entre les échangeurs {} et {}", start, end)
        or filled("près de l’échangeur {}", start or end),
        filled("au PK {}", values.get("kilometre")),
        filled("dans le sens {}", values.get("direction")),
    )


def traffic(context: Context, values: Values) -> str:
    how = phrase(
        listed(ticked(context, values, "traffic")),
        filled("sur {}", counted(values.get("lanes") or None, "voie", feminine=True)),
        filled("dans le sens {}", values.get("traffic_direction")),
    )
    return filled("circulation {}", how)


def detailed(context: Context, values: Values, key: str, details: dict[str, str]) -> list[str]:
    """Each choice that is ticked or has a detail, followed by that detail."""
    offered = [choice.value for choice in context.form.field(key).choices]
    chosen = [each for each in offered if each in values.get(key, ()) or details.get(each)]
    names = ticked(context, {key: chosen}, key, {"readings": "mesures d’explosimétrie et de CO"})
    return [phrase(name, details.get(each)) for each, name in zip(chosen, names, strict=True)]


def forecast(context: Context, values: Values) -> list[str]:
    details = {
        "spread": to(values.get("spread_to")),
        "fire": filled("sur {}", _inside(values.get("fire_on"))),
        "collapse": of(values.get("collapse_of")),
        "explosion": of(values.get("explosion_of")),
        "layoffs": filled("pour {}", people(values.get("laid_off"))),
        "rehousing": of(people(values.get("rehoused"))),
    }
    return detailed(context, values, "forecast", details)


def actions(context: Context, values: Values) -> list[str]:
    def using(key: str) -> str:
        return filled("au moyen {}", of(values.get(key)))

    details = {
        "rescue": of(people(values.get("rescued"))),
        "shelter": of(people(values.get("sheltered"))),
        "evacuation": of(people(values.get("evacuated"))),
        "power": filled("sur {}", _inside(values.get("power_on"))),
        "protection": of(values.get("protection_of")),
        "extrication": of(values.get("extrication_of")),
        "extinction": phrase(of(values.get("extinction_of")), using("extinction_with")),
        "foam": filled(": {}", values.get("foam_details")),
        "pumping": phrase(of(values.get("pumping_of")), using("pumping_with")),
        "leak": using("leak_with"),
    }
    return [
        *detailed(context, values, "actions", details),
        filled("emplacement du PRV : {}", values.get("prv")),
        filled("relevés de température : {}", values.get("temperatures")),
        values.get("other_actions", ""),
        filled("difficulté rencontrée : {}", values.get("obstacle")),
    ]


def wanted(context: Context, values: Values) -> list[str]:
    lane = filled("sur {}", _inside(values.get("traffic_stop_on")))
    return [
        phrase("l’arrêt de la circulation", lane) if values.get("traffic_stop") else "",
        listed(means(context, values, "means", "services", "other_means")),
    ]
