"""The exercise's French. Every person, team and place here is invented."""

import itertools
from collections.abc import Iterator
from random import Random

INCIDENT = "Séisme de Saint-Orlan (ville fictive)"
TOWN = "Saint-Orlan (ville fictive)"
ATTRIBUTION = "Plan inventé pour l’exercice"
RIVER = "L’Orlette"
SQUARE = "Place du Marché"
QUAYS = ("Quai des Tanneurs", "Quai de l’Orlette")
PARKS = ("Jardin des Tilleuls", "Pré de la Foire", "Stade municipal")
ROADS = (
    *("Grand-Rue", "Avenue du Col", "Rue du Château"),
    *("Avenue de la Gare", "Rue du Pont-Vieux", "Route des Vergers"),
)
SECTORS = ("Vieille ville", "Les Hauts", "Bords de l’Orlette", "Les Vergers")
SUB_SECTORS = ("Beffroi", "Château")
COMMANDER = "Cdt Valmorin"

# Hours after the start, and what the column commander wrote then.
NOTES = (
    (0.0, "Exercice : la ville, les équipes et toutes les personnes sont inventées."),
    (0.1, "Séisme de magnitude 6,1. Nombreux effondrements dans le centre ancien."),
    (0.7, "Poste de commandement et PMA installés au stade municipal."),
    (3.2, "Gaz coupé sur toute la commune, confirmé par l’exploitant."),
    (9.5, "Réplique ressentie. Appel fait sur tous les chantiers : aucun sauveteur blessé."),
    (17.0, "Pont-Vieux interdit aux véhicules de plus de 3,5 t."),
    (23.5, "Grue de 60 t arrivée au point de transit."),
    (28.8, "Pluie annoncée dans trois heures : bâcher les accès et contrôler les étaiements."),
)
SITE_NOTES = (
    "Plan des lieux dessiné avec un voisin.",
    "Silence demandé pour une écoute de dix minutes.",
    "Façade étayée, témoin de fissure posé.",
    "Le chien marque à l’angle de la cage d’escalier.",
    "Accès ouvert par la cour, évacuation des gravats à la main.",
    "Caméra passée par un carottage dans la dalle.",
)
PLACES = (
    *("Cave, côté rue", "Sous l’escalier", "Rez-de-chaussée, cuisine"),
    *("1er étage, chambre sur cour", "Sous la dalle, angle nord-est", "Couloir d’entrée"),
)
LIMITS = ("Le bâtiment et sa cour", "De la rue au mur du jardin", "Le bâtiment seul")
SUB_SITES = ("Corps principal", "Aile sur cour")
SECURITY = ("Familles présentes au bord du périmètre", "Rue encombrée, accès à pied")
LANDMARKS = (
    ("École des Glycines", "school"),
    ("Hôtel du Beffroi", "hotel"),
    ("Résidence Les Mélèzes", "flats"),
    ("Maison de retraite du Clos", "care"),
    ("Boulangerie du Pont", "shop"),
    ("Chapelle Saint-Orlan", "worship"),
    ("Ancienne filature", "industry"),
)
REPORT = {
    "activities": "Reconnaissance rue par rue, étaiements et recherches cynophiles.",
    "objectives": "Dégager les victimes localisées, puis traiter les chantiers en attente.",
    "other_needs": "Bois d’étaiement, éclairage et carburant pour douze heures.",
}
SITE_REPORT = {"activities": "Étaiement de l’accès, percement et dégagement à la main."}

_WAYS = ("Rue", "Ruelle", "Chemin", "Allée", "Traverse", "Passage", "Montée", "Sente")
_WAY_NAMES = (
    "des Lavandes,du Four,des Remparts,de la Fontaine,des Amandiers,du Lavoir,des Tisserands,"
    "du Moulin,des Écoles,de l’Horloge,des Oliviers,du Puits,des Forges,de la Chapelle,des Vignes,"
    "du Pressoir,des Cordiers,de la Source,des Mûriers,du Beffroi,des Potiers,de la Glacière,"
    "des Jardins,du Colombier,des Genêts,de la Halle,des Cyprès,du Couvent,des Bergers,des Aires,"
    "du Levant,des Noyers,de la Treille,des Alouettes,du Rocher,des Sources,des Ormes,du Midi"
)
_GIVEN = {
    "F": ("Léa", "Hélène", "Inès", "Odile", "Maëlle", "Samira", "Colette", "Zoé"),
    "M": ("Noé", "André", "Karim", "Loïc", "Émile", "Mathis", "Gaspard", "Rémi"),
}
_STEMS = ("Bel", "Cor", "Dau", "Fer", "Gal", "Lan", "Mor", "Ros", "Tal", "Ver")
# No victim shares a rescuer's surname, which would be withheld wherever victims' names are.
_VICTIM_STEMS = ("Bar", "Cas", "Dol", "Fau", "Gri", "Jou", "Mal", "Pel", "Sau", "Tor")
_ENDINGS = ("vanel", "drieux", "mizot", "quérac", "bertier", "zargue", "volin", "nescot")


def street_names(random: Random) -> Iterator[str]:
    names = _WAY_NAMES.split(",")
    random.shuffle(names)
    for turn in itertools.count():
        laps, way = divmod(turn, len(_WAYS))
        for name in names:
            yield f"{_WAYS[way]} {name}" + (f" (îlot {laps + 1})" if laps else "")


def surname(random: Random, taken: set[str]) -> str:
    """A rescuer's, which joins `taken`. None is given twice until all have been."""
    drawn = random.choice(_STEMS) + random.choice(_ENDINGS)
    spare = (stem + ending for ending in _ENDINGS for stem in _STEMS)
    name = next((each for each in (drawn, *spare) if each not in taken), drawn)
    taken.add(name)
    return name


def person(random: Random, sex: str) -> str:
    family = random.choice(_VICTIM_STEMS) + random.choice(_ENDINGS)
    return f"{family.upper()} {random.choice(_GIVEN[sex])}"
