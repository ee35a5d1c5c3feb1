"""What the record already knows, in the words that an order uses."""

from fieldapp.doctrine import geometry, positions, times
from fieldapp.doctrine.text import shortened
from fieldapp.forms.types import TEXT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.operations import command_chain, places, requests, sectors, teams, worksite_list

# The ordre initial's row for each means that can be asked for.
_AWAITED = {"grue": "levage"} | {key: key for key in ("cyno", "medecin", "opj", "helicoptere")}


def repeated(order: Values, *left_out: str) -> Values:
    """What the next order takes from this one. It has its own author."""
    dropped = ("prepared_by", "prepared_role", *left_out)
    return {key: value for key, value in order.items() if key not in dropped}


def commander(state: State, order: Values) -> str | None:
    """Whoever this order names, unless someone has taken command since."""
    holder = command_chain.current(state)
    if holder and (not order.get("commander") or holder["at"] > order["issued_at"]):
        return str(holder["call_sign"])
    return order.get("commander")


def awaited(state: State, scope: str) -> Values:
    """The reinforcements that were granted and have not come yet."""
    found: Values = {}
    for request in requests.outstanding(state, scope):
        if request["state"] == "granted" and request["means"] in _AWAITED:
            row = found.setdefault(_AWAITED[request["means"]], {"expected": True})
            if request.get("eta"):
                row.setdefault("delay", times.show_time(request["eta"], state.incident["timezone"]))
    return found


def posts(state: State, kind: str) -> list[str]:
    """The map's places of one type, each as its name and position."""
    return [
        _located(each.get("name"), each) for each in places.every(state) if each["type"] == kind
    ]


def _located(name: str | None, place: Record) -> str:
    where = positions.decimal(positions.Position(*geometry.position(place["geometry"])))
    return f"{shortened(name, 150)} ({where})" if name else where


def toll(state: State, scope: str) -> Values:
    """With no worksite yet, nothing is known: that is not zero."""
    if not worksite_list.count(state, worksite_list.Filters(scope=scope)):
        return {"missing": {"at_least": 0}, "trapped": None}
    trapped, (known, unknown) = worksite_list.outstanding(state, scope)
    return {"missing": {"at_least": known} if unknown else known, "trapped": trapped}


def hazards(state: State, scope: str) -> set[str]:
    """Finished worksites count too: a leak outlasts the search."""
    where, parameters = sectors.within(state, scope)
    found = state.rows(
        f"""SELECT DISTINCT value FROM worksites, json_each(data, '$.hazards')
        WHERE NOT withdrawn AND {where}""",
        parameters,
    )
    return {hazard for (hazard,) in found if hazard}


def hazard_details(state: State, scope: str) -> str:
    """The map's hazards, wherever they are; then the worksites' own, most urgent first."""
    mapped = [each for each in places.every(state) if each["type"] in ("hazard", "exclusion")]
    where, parameters = sectors.within(state, scope)
    found = state.rows(
        f"""SELECT json_extract(data, '$.hazard_details') AS details, group_concat(code, ', ')
        FROM worksites WHERE NOT withdrawn AND details > '' AND {where}
        GROUP BY details ORDER BY min(priority)""",
        parameters,
    )
    lines = [_located(places.title(each), each) for each in mapped]
    lines += [f"{details} ({shortened(codes)})" for details, codes in found]
    return shortened("\n".join(lines), TEXT_LIMIT)


def engaged(state: State, scope: str) -> list[teams.Standing]:
    """The teams that an order is for: all but those that have left."""
    members = sectors.members(state, scope)
    return [
        each
        for each in teams.standings(state)
        if each.state != "left" and (members is None or each.sector in members)
    ]
