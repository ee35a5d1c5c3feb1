"""The means on scene, from the teams present and from the last message that listed them."""

import re
from collections import Counter

from fieldapp.doctrine.speech import counted, filled, listed
from fieldapp.doctrine.text import fold
from fieldapp.journal.entry import Values
from fieldapp.journal.summary import FOREVER
from fieldapp.operations import teams
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours.frame_parts import MEANS, Noun, means

_FORMS = ("msg-group-ambiance", "msg-fire-report", "msg-road-report", "msg-other-report")


def _present(context: Context, before: int = FOREVER) -> list[str]:
    here = context.subject.id
    return [
        each.team["name"]
        for each in teams.standings(context.state, before)
        if each.present and (not here or any(job.worksite == here for job in each.jobs))
    ]


def _kind(name: str) -> str:
    """`VSAV 1 Muret` is a vsav."""
    return re.split("[^a-z]", fold(name))[0]


def prefill(context: Context) -> Values:
    last = context.latest(*_FORMS)
    rows = {row.value for row in context.form.field("on_scene").rows}
    now = Counter(map(_kind, _present(context)))
    then = Counter(map(_kind, _present(context, last["issued_at"] + 1) if last else []))
    said = Counter({kind: row.get("count") or 0 for kind, row in last.get("on_scene", {}).items()})
    still = said - (then - now)
    # What this frame has no box for is kept in words.
    others = [
        counted(number, *MEANS.get(kind, Noun(kind.upper())))
        for kind, number in (still - now).items()
        if kind not in rows
    ]
    return {
        "on_scene": {kind: {"count": n} for kind, n in (still | now).items() if kind in rows},
        "services_on_scene": last.get("services_on_scene"),
        "others_on_scene": ", ".join(filter(None, [last.get("others_on_scene"), *others])),
    }


def computed(context: Context) -> Values:
    """The teams that no box counts."""
    rows = {row.value for row in context.form.field("on_scene").rows}
    return {"teams": ", ".join(name for name in _present(context) if _kind(name) not in rows)}


def said(context: Context, values: Values) -> str:
    present = means(context, values, "on_scene", "teams", "others_on_scene", "services_on_scene")
    return filled("moyens sur les lieux : {}", listed(present))
