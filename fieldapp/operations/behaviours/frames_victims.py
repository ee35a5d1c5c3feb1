"""The victims of a message frame: DCD + UA + UR + impliqués, and those said apart."""

from collections import Counter

from fieldapp.doctrine.speech import counted, filled, listed
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Condition
from fieldapp.language import _
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours.frame_parts import Noun, earlier

CATEGORIES = {
    "dcd": Noun("décédé"),
    "ua": Noun("urgence absolue", feminine=True),
    "ur": Noun("urgence relative", feminine=True),
    "imp": Noun("impliqué"),
}
KEYS = (*CATEGORIES, "untriaged")


def _worksites(context: Context) -> Condition:
    if context.subject.kind == "worksite":
        return "NOT w.withdrawn AND ? IN (w.id, w.parent)", [context.subject.id]
    return "NOT w.withdrawn", []


def _recorded(context: Context) -> Counter[str]:
    """The register, with the dead counted on their worksites, whether or not they were removed."""
    where, parameters = _worksites(context)
    lines = context.state.rows(
        f"""SELECT coalesce(triage, 'untriaged'), count(*)
        FROM victims v JOIN worksites w ON w.id = v.worksite
        WHERE NOT v.withdrawn AND json_extract(v.data, '$.alive') IS NOT 0 AND {where}
        GROUP BY 1""",
        parameters,
    )
    dead = context.state.value(
        f"SELECT total(json_extract(data, '$.dead')) FROM worksites w WHERE {where}", parameters
    )
    return Counter(dict(lines)) + Counter(dcd=int(dead))


def prefill(context: Context) -> Values:
    """The record, unless the last message knew of more people: nobody drops out unnoticed."""
    recorded, said = _recorded(context), earlier(context, *KEYS)
    return dict(recorded) if recorded and recorded.total() >= sum(said.values()) else said


def computed(context: Context, values: Values) -> Values:
    where, parameters = _worksites(context)
    [(trapped, missing)] = context.state.rows(
        f"SELECT total(trapped), total(missing_now) FROM worksites w WHERE {where}", parameters
    )
    if context.state.incident["edition"] == "2015":  # its missing include the confirmed live
        missing -= trapped
    given = [values[key] for key in CATEGORIES if values.get(key) is not None]
    known = sum(given) or len(given) == len(CATEGORIES)
    return {
        "victims": sum(given) if known else None,
        "still_trapped": int(trapped) or None,
        "still_missing": int(missing) or None,
    }


def warnings(context: Context, values: Values) -> list[str]:
    recorded = _recorded(context)
    if not recorded or all(recorded[key] == values.get(key, 0) for key in KEYS):
        return []
    return [
        _(
            "The record differs: %(dcd)s DCD, %(ua)s UA, %(ur)s UR, %(imp)s involved"
            " and %(untriaged)s not yet triaged.",
            **{key: recorded[key] for key in KEYS},
        )
    ]


def said(values: Values) -> list[str]:
    def some(key: str, one: str, many: str = "") -> str:
        return counted(values.get(key) or None, one, many, feminine=True)

    apart = [
        some("untriaged", "personne non triée", "personnes non triées"),
        some(
            "still_trapped",
            "victime vivante reste à dégager",
            "victimes vivantes restent à dégager",
        ),
        some("still_missing", "personne portée disparue"),
    ]
    entrapped = some("entrapped", "victime incarcérée")
    if values.get("victims"):
        return [_total(values), entrapped, filled("en plus, {}", apart[0]), *apart[1:]]
    if values.get("victims") == 0 and not any([entrapped, *apart]):
        return ["aucune victime"]
    none = (counted(values.get(key), *noun) for key, noun in CATEGORIES.items())
    return [listed(none), entrapped, *apart]


def _total(values: Values) -> str:
    shares = [counted(values[key], *noun) for key, noun in CATEGORIES.items() if values.get(key)]
    total = counted(values["victims"], "victime", feminine=True)
    return f"{total}, dont {listed(shares)}" if shares[1:] else f"{total} : {shares[0]}"
