"""What the annexed message frames share: saying ticks and means, and recalling what is known."""

from collections.abc import Mapping
from typing import NamedTuple

from fieldapp.doctrine import positions
from fieldapp.doctrine.speech import counted, filled, listed, lowered
from fieldapp.forms.catalogue import definition, is_known
from fieldapp.forms.definition import Choice, Field, Text
from fieldapp.journal.entry import Values
from fieldapp.operations import places
from fieldapp.operations.behaviours import Context
from fieldapp.operations.subjects import INCIDENT, Subject


class Noun(NamedTuple):
    one: str
    many: str = ""  # where adding an s to each word is wrong
    feminine: bool = False


# Means that are counted. Any other is said by its label, as a masculine.
MEANS = {
    "eps": Noun("EPS", feminine=True),
    "cear": Noun("CEAR", feminine=True),
    "ginc": Noun("groupe incendie", "groupes incendie"),
    "gsap": Noun("groupe secours à personnes", "groupes secours à personnes"),
    "galim": Noun("groupe alimentation", "groupes alimentation"),
    "gsr": Noun("groupe secours routier", "groupes secours routier"),
    "grch": Noun("groupe risque chimique", "groupes risque chimique"),
    "grad": Noun("groupe risque radiologique", "groupes risque radiologique"),
    "gcomcol": Noun("groupe commandement de colonne", "groupes commandement de colonne"),
    "gcomsite": Noun("groupe commandement de site", "groupes commandement de site"),
}
# Those that are called without a number.
SERVICES = {
    "police": "la police nationale",
    "police_municipale": "la police municipale",
    "gendarmerie": "la gendarmerie",
    "electricite": "le service de l’électricité",
    "gaz": "le service du gaz",
    "elu": "l’élu de permanence",
    "smur": "le SMUR",
    "crs": "les CRS",
    "dirso": "la DIRSO",
    "onf": "l’ONF",
    "sncf": "la SNCF",
}


def ticked(
    context: Context, values: Values, key: str, said: Mapping[str, str] | None = None
) -> list[str]:
    """The ticks of a `choice` or `choices` field, as `said` words them or else by their labels."""
    given = values.get(key) or []
    chosen = [given] if isinstance(given, str) else given
    return [
        (said or {}).get(each.value, lowered(_french(each)))
        for each in context.form.field(key).choices
        if each.value in chosen
    ]


def means(context: Context, values: Values, *keys: str) -> list[str]:
    """`2 VSAV`, `une EPS`, `la gendarmerie`, from grids, ticks and texts. A zero is not said."""
    fields = (context.form.field(key) for key in keys if values.get(key))
    return [said for field in fields for said in _means_of(field, values) if said]


def _means_of(field: Field, values: Values) -> list[str]:
    given = values[field.key]
    if field.type == "grid":
        return [_row(row, given[row.value]) for row in field.rows if row.value in given]
    if field.type == "choices":
        return [_row(each, {"wanted": True}) for each in field.choices if each.value in given]
    return [" ".join(given.split())]


def _row(row: Choice, cells: Values) -> str:
    number = cells.get("count") or (1 if cells.get("wanted") else 0)
    if not number:
        return ""
    if number == 1 and row.value in SERVICES:
        name = SERVICES[row.value]
    else:
        name = counted(number, *MEANS.get(row.value, Noun(lowered(_french(row)))))
    return name + filled(" ({})", cells.get("details"))


def _french(choice: Choice) -> str:
    return choice.label.fr if isinstance(choice.label, Text) else choice.label


def asked(context: Context, values: Values, *keys: str) -> str:
    return listed(means(context, values, *keys))


def amount(number: float | None, one: str, many: str) -> str:
    """`1,5 hectare`, `12 hectares`: French keeps the singular below two."""
    if number is None:
        return ""
    digits = f"{number:.6f}".rstrip("0").rstrip(".").replace(".", ",")
    return f"{digits} {one if number < 2 else many}"


def earlier(context: Context, *keys: str, subject: Subject | None = None) -> Values:
    """Each answer as given by the last message about the subject that had a box for it."""
    about = subject or context.subject
    rows = context.state.rows(
        "SELECT DISTINCT form FROM issues WHERE subject = ? AND series = 'messages'", [about.key]
    )
    forms = [definition(form_id) for (form_id,) in rows if is_known(form_id)]
    found: Values = {}
    for field in (each for each in context.form.fields if each.key in keys):
        box = (field.key, field.type)
        ids = [form.id for form in forms if any((f.key, f.type) == box for f in form.fields)]
        if ids and field.key in (last := context.latest(*ids, subject=about)):
            found[field.key] = last[field.key]
    return found


def whereabouts(context: Context) -> Values:
    """`nature`, `commune` and `address`. A worksite's own address comes before any message's."""
    found = earlier(context, "nature", "commune", subject=INCIDENT)
    found |= earlier(context, "nature", "commune", "address")
    address = (context.subject.worksite(context.state) or {}).get("address")
    return found | ({"address": address} if address else {})


def located(context: Context, kind: str) -> str:
    """Where the map has its `command_post`, `crm` or `assembly`: by name, or else by position."""
    return listed(
        place.get("name")
        or positions.decimal(positions.Position(*place["geometry"]["coordinates"][1::-1]))
        for place in places.every(context.state)
        if place["type"] == kind
    )
