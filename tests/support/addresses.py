"""Invented addresses, in the columns of the Base Adresse Nationale."""

HEADER = (
    "id;id_fantoir;numero;rep;nom_voie;code_postal;code_insee;nom_commune;"
    "code_insee_ancienne_commune;nom_ancienne_commune;x;y;lon;lat;type_position;alias;nom_ld;"
    "libelle_acheminement;nom_afnor;source_position;source_nom_voie;certification_commune;"
    "cad_parcelles"
)
ROWS = [
    (12, "", "Avenue Saint-Éloi", "06000", "Valbrune", 43.7, 7.26),
    (12, "bis", "Avenue Saint-Éloi", "06000", "Valbrune", 43.7002, 7.26),
    (120, "", "Avenue Saint-Éloi", "06000", "Valbrune", 43.705, 7.26),
    (8, "", "Boulevard du 11 Novembre", "06000", "Valbrune", 43.71, 7.27),
    (3, "a", "Rue de l'Œillet <b>", "6100", "Roquefine", 43.8, 7.1),
    (99999, "", "Le Mas Perdu", "06100", "Roquefine", 43.81, 7.11),
]


def national(rows=ROWS):
    lines = (
        f"x;;{number};{suffix};{street};{postcode};06999;{town};;;;;{lon};{lat};entrée;;;;;;;1;"
        for number, suffix, street, postcode, town, lat, lon in rows
    )
    return "\n".join([HEADER, *lines, ""]).encode()
