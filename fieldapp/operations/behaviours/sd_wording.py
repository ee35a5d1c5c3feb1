"""The French of the two SD messages, from their values alone."""

from fieldapp.doctrine.speech import counted, de, filled, listed, lowered
from fieldapp.forms.definition import Definition
from fieldapp.journal.entry import Values

_FEMININE_USES = ("house", "school")
_USES = {
    "offices": "immeuble de bureaux",
    "industry": "bâtiment industriel",
    "other": "bâtiment",
}
_MATERIALS = {"block": "parpaings", "metal": "métal", "other": "matériaux divers"}
_MEANS = {
    "unite_sd": ("unité SD", "", True),
    "grimp": ("unité GRIMP", "", True),
    "cyno": ("unité cynotechnique", "", True),
    "cmic": ("CMIC", "", True),
    "cmir": ("CMIR", "", True),
    "tracto": ("tracto-chargeur", "", False),
    "benne": ("benne", "", True),
    "bulldozer": ("bulldozer", "", False),
    "grue": ("grue", "", True),
}
_SERVICES = {
    "sso": "le soutien sanitaire",
    "officier_batiment": "un officier risque bâtimentaire",
    "ingenieur": "l’ingénieur de la ville",
    "police": "les forces de police",
    "electricite": "le service de l’électricité",
    "gaz": "le service du gaz",
    "elu": "le DOS ou un élu",
}
_LIVE = ("victime confirmée vivante", "", True)


def ticks(form: Definition, values: Values, key: str) -> dict[str, str]:
    """The labels of what is ticked, by value."""
    given = values.get(key) or []
    chosen = [given] if isinstance(given, str) else given
    return {c.value: lowered(str(c.label)) for c in form.field(key).choices if c.value in chosen}


def whereabouts(values: Values) -> list[str]:
    return [
        values.get("place", ""),
        values.get("address") or _position(values.get("position")),
        filled("Accès : {}", values.get("access")),
        filled("Pénétrantes : {}", values.get("approach_roads")),
        filled("Rocades : {}", values.get("ring_roads")),
    ]


def _position(position: list[float] | None) -> str:
    if not position:
        return ""
    lat, lon = (f"{abs(angle):.5f}".replace(".", ",") for angle in position)
    north, east = "sud" if position[0] < 0 else "nord", "ouest" if position[1] < 0 else "est"
    return f"Latitude {lat} {north}, longitude {lon} {east}"


def building(form: Definition, values: Values, is_worksite: bool) -> list[str]:
    name, feminine = ("bâtiment", False) if is_worksite else ("zone bâtie", True)
    for use, label in ticks(form, values, "building_use").items():
        name, feminine = _USES.get(use, label), use in _FEMININE_USES
    materials = ticks(form, values, "construction").items()
    traits = [
        _levels(values.get("floors"), "étage", "de"),
        _levels(values.get("basements"), "sous-sol", "avec"),
        listed(f"en {_MATERIALS.get(key, label)}" for key, label in materials),
        _area(values.get("floor_area")),
        _damage(values.get("damage"), "endommagée" if feminine else "endommagé"),
    ]
    described = ", ".join(filter(None, traits))
    is_known = described or values.get("building_use") not in (None, "other")
    return [
        f"{counted(1, name, feminine=feminine)} {described}" if is_known else "",
        filled("Effondrement {}", listed(ticks(form, values, "collapse").values())),
        values.get("building_details", ""),
    ]


def _levels(number: int | None, name: str, link: str) -> str:
    if not number:
        return "" if number is None else f"sans {name}"
    return de(counted(number, name)) if link == "de" else f"{link} {counted(number, name)}"


def _area(area: float | None) -> str:
    if not area:
        return ""
    digits = f"{area:.2f}".rstrip("0").rstrip(".").replace(".", ",")
    return f"d’environ {digits} {'mètre carré' if area < 2 else 'mètres carrés'}"


def _damage(percent: int | None, damaged: str) -> str:
    return f"non {damaged}" if percent == 0 else filled("{} à {} pour cent", damaged, percent)


def victims(values: Values, edition: str, is_worksite: bool) -> list[str]:
    bodies = counted(values.get("removed"), "corps dégagé")
    dead = counted(values.get("deceased"), "victime décédée", feminine=True)
    included = ", victimes sorties comprises" if values.get("rescued") else ""
    others = [
        filled("Victimes possibles à {}", counted(values.get("possible"), "emplacement")),
        counted(values.get("rescued"), "victime sortie vivante", feminine=True),
        filled("{}, dont {}", dead, bodies) or dead,
        filled(f"Personnes prises en charge{included} : {{}}", values.get("in_care")),
    ]
    if not any(others) and not values.keys() & {"missing", "confirmed_live"}:
        return []
    where = "" if is_worksite else " sur les chantiers identifiés"
    return [*_outstanding(values, edition, where), *others]


def _outstanding(values: Values, edition: str, where: str) -> list[str]:
    """Beside other counts, an unknown number of missing is said: silence would sound like none."""
    missing, live = values.get("missing"), values.get("confirmed_live")
    trapped = filled("{} à dégager", _estimated(live, *_LIVE))
    if places := values.get("trapped_at"):
        trapped += f" {places}" if places.startswith("sur ") else f" : {places}"
    if live == 0 or not trapped:
        lost = _estimated(missing, "personne disparue", "", True)
        lost += where if missing == 0 else ""
        return [lost or "Nombre de personnes disparues inconnu", trapped]
    if edition == "2020":
        lost = _estimated(missing, "autre personne disparue", "", True)
        lost += where if missing == 0 else ""
        return [trapped, lost or "Nombre d’autres personnes disparues inconnu"]
    if missing == live == 1:
        return [f"Une personne disparue, confirmée vivante, à dégager {places or ''}"]
    return [f"{_estimated(missing, 'personne disparue', '', True)}, dont {trapped}"]


def _estimated(people: int | Values | None, one: str, many: str, feminine: bool) -> str:
    if isinstance(people, dict):
        return filled("au moins {}", counted(people["at_least"] or None, one, many, feminine))
    return counted(people, one, many, feminine)


def threats(form: Definition, values: Values) -> list[str]:
    hazards = list(ticks(form, values, "hazards").values())
    heading = "Risques secondaires" if hazards[1:] else "Risque secondaire"
    details = values.get("hazard_details")
    homes = {True: "Des habitations sont menacées", False: "Aucune habitation n’est menacée"}
    people = {True: "La population est menacée", False: "La population n’est pas menacée"}
    return [
        filled("{} : {}", heading, listed(hazards)),
        (details or "") if hazards else filled("{} : {}", heading, details),
        filled("Risques relevés : {}", values.get("site_hazards")),
        homes[values["homes_threatened"]] if "homes_threatened" in values else "",
        people[values["people_threatened"]] if "people_threatened" in values else "",
    ]


def requests(values: Values) -> list[str]:
    numbers = {key: cells.get("count") for key, cells in values.get("asks", {}).items()}
    means = (counted(numbers.get(key) or None, *noun) for key, noun in _MEANS.items())
    services = (said for key, said in _SERVICES.items() if key in values.get("services", ()))
    return [listed([*means, *services]), values.get("other_means", "")]
