"""What a column can mean, and the headers by which each meaning is known."""

import re
from functools import lru_cache

from fieldapp.doctrine.text import fold
from fieldapp.language import N_, _

# Label, then the usual headers, best first, without case, accents or punctuation.
MEANINGS = {
    "name": (
        N_("Name"),
        "name nom title titre label libelle libel designation intitule nomsite libquart"
        " nomduchantier nomdusite nomdusecteur sitename worksitename",
    ),
    "address": (N_("Address"), "address adresse addr addrfull fulladdress adressecomplete"),
    "house": (N_("House number"), "addrhousenumber housenumber numero numvoie numvoirie"),
    "suffix": (N_("Number suffix"), "suffixe rep"),
    "street": (N_("Street"), "addrstreet street rue voie nomvoie voienom"),
    "postcode": (N_("Postcode"), "postcode codepostal cp addrpostcode zip"),
    "city": (N_("Town"), "city town commune nomcommune communenom ville addrcity"),
    "limits": (N_("Limits"), "limits limites limite"),
    "outline": (N_("Outline"), "outline trace contour"),
    "code": (N_("Worksite code"), "code codechantier worksitecode chantier worksite nchantier"),
    "sector": (N_("Sector"), "sector secteur"),
    "trapped": (
        N_("Trapped alive"),
        "trapped trappedalive vivantsadegager confirmedalive confirmeesvivantes",
    ),
    "missing": (N_("Missing"), "missing disparus disparues personnesdisparues peoplemissing"),
    "rescued": (N_("Rescued"), "rescued sauves sauvees"),
    "dead": (N_("Dead"), "dead deceased decedes decedees"),
    "hazards": (N_("Hazards"), "hazards dangers risques"),
    "hazard_details": (N_("Hazard details"), "hazarddetails detaildesrisques"),
    "category": (N_("Category"), "category categorie"),
    "status": (N_("State"), "status state etat"),
    "letter": (N_("Sector letter"), "letter lettre sector secteur"),
    "chief": (N_("Sector chief"), "chief chef chefdesecteur sectorchief"),
    "team": (
        N_("Team"),
        "team equipe unite unit indicatif callsign teamname nomdelequipe nomequipe nomdelunite"
        " teamid name nom",
    ),
    "leader": (
        N_("Team leader"),
        "leader teamleader chefdunite chefdequipe chef responsable chefunite chefequipe",
    ),
    "team_class": (N_("Class"), "teamclass class classe classification type categorie"),
    "strength": (N_("Strength"), "strength effectif effectifs personnel personnels headcount"),
    "state": (N_("State"), "state etat status statut"),
    "worksite": (
        N_("Worksite"),
        "worksite chantier codechantier worksitecode chantiern nchantier nochantier nduchantier"
        " numerodechantier codeduchantier code site",
    ),
    "number": (N_("Victim number"), "number victimen nvictime victimno victimnumber numero n no"),
    "names": (N_("Names"), "names nomsetprenoms nometprenom nomprenom identite fullname nom name"
        " noms surname lastname"),
    "people": (N_("Number of people"), "nombre nb nbvictimes nombredevictimes count quantite"),
    "first_name": (N_("First name"), "prenom prenoms firstname givenname"),
    "triage": (N_("Category"), "triage categorie category tri etat bilan gravite"),
    "sex": (N_("Sex"), "sex sexe gender genre"),
    "age": (N_("Age"), "age ageans"),
    "sinus": (N_("SINUS number"), "sinus nsinus nosinus numerosinus sinusnumber"),
    "day": (N_("Date"), "date jour day datededecouverte datefound"),
    "found_at": (
        N_("Time found"),
        "foundat timefound heurededecouverte decouverte decouvertele dateetheure dateheure"
        " heure time found",
    ),
    "pma_at": (N_("Time at the PMA"), "pmaat timeatthepma passageaupma heurepma pma"),
    "handed_to": (N_("Handed over to"), "handedto handedoverto remisea victimeremisea"),
    "receiver": (
        N_("Receiver and contact"),
        "receiver receiverandcontact destinataireetcontact destinataire destination",
    ),
    # Only our own exports have these.
    "edition": (N_("Triage edition"), "edition triageedition editiondutriage"),
    "reimport": (
        N_("Details for re-import"),
        "reimport detailsforreimport detailspourlareimportation",
    ),
    "parent": (N_("Parent worksite"), "parent parentworksite chantierparent"),
    "level": (N_("ASR level"), "level asrlevel niveauasr niveaumgo"),
    "teams": (N_("Teams"), "teams equipes"),
    "identified_at": (N_("Identified at"), "identifiedat identifiele"),
    "extracted": (
        N_("Brought out by rescuers"),
        "extracted broughtoutbyrescuers degageeparlessecours",
    ),
    "exercise": (N_("Exercise"), "exercise exercice"),
    # The readers of tables find these themselves.
    "position": (N_("Position"), ""),
    "lat": (N_("Latitude"), ""),
    "lon": (N_("Longitude"), ""),
    "x": (N_("X (easting)"), ""),
    "y": (N_("Y (northing)"), ""),
}  # fmt: skip
# A dBase export writes a column's type after its name (`NOM,C,50`), and people its unit.
_AFTER_A_NAME = re.compile(r",[CNDLF](,\d+)*$| ?\((?:pers\w*\.?|people|ans|years|nb)\)$", re.I)
_PLACE = "position lat lon x y"
OF_KIND = {
    "worksites": f"name address house suffix street limits outline code sector {_PLACE}"
    " trapped missing rescued dead hazards hazard_details category status",
    "sectors": "name letter chief outline",
    "layer": _PLACE,
    "teams": "team leader team_class strength state sector",
    "victims": "worksite number names first_name triage sex age sinus day found_at pma_at"
    " handed_to receiver people",
    "addresses": f"house suffix street postcode city address {_PLACE}",
}


def meanings(kind: str) -> dict[str, str]:
    """The meanings that columns can be matched to, with their labels."""
    return {meaning: _(MEANINGS[meaning][0]) for meaning in OF_KIND.get(kind, "").split()}


@lru_cache(maxsize=4096)
def plain(header: str) -> str:
    return re.sub(r"[\W_]", "", fold(header))


@lru_cache(maxsize=4096)
def candidates(headers: tuple[str, ...], meaning: str) -> list[str]:
    """The headers that may hold this meaning, best first."""
    names = MEANINGS[meaning][1].split()
    bare = [(plain(_AFTER_A_NAME.sub("", each)), each) for each in headers]
    whole = [each for name in names for key, each in bare if key == name]
    cut = (each for key, each in bare if _is_cut(each, key, names))
    return list(dict.fromkeys([*whole, *cut]))


def _is_cut(header: str, key: str, names: list[str]) -> bool:
    """A Shapefile keeps ten characters of a header, as in `nom_du_cha`."""
    if len(header) != 10 or len(key) < 8:
        return False
    longer = {
        name for _label, all_ in MEANINGS.values() for name in all_.split() if name.startswith(key)
    }
    return bool(longer) and longer <= set(names)
