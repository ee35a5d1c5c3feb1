"""The sheet that opens a worksite file: hazards, counts, mark, teams and place."""

from collections.abc import Iterator, Sequence

from fieldapp.doctrine import positions, times
from fieldapp.doctrine.work import STATES
from fieldapp.drawing.marks import worksite_png
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Page
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import timeline
from fieldapp.language import _, ngettext
from fieldapp.operations import classification, sectors, work
from fieldapp.operations.consistency import contradictions
from fieldapp.operations.pages import page_of


def page(state: State, site: Record, sites: Sequence[Record], now: int) -> Page:
    """`sites` are its sub-sites, whose victims and hazards must show on the first sheet."""
    edition, family = state.incident["edition"], [site, *sites]
    sector = state.peek("sector", site.get("sector"))
    hazards = _hazards(state, family)
    values = {
        **classification.identification(site),
        **_counts(state, family),
        "hazards": None if hazards else _("No hazard has been recorded."),
        "category": classification.category_text(site, edition),
        "state": _state(site),
        "printed_at": now,
        "sites": [
            {"code": each["code"], "state": _state(each), **_counts(state, [each])}
            for each in (family if sites else ())
        ],
        "mark": {"png": worksite_png(work.box_mark(state, site))},
        "position_other": site.get("position") and _notations(site["position"]),
        "place": place(site),
        "sector": sectors.title(sector) if sector else _("No sector"),
        "aliases": ", ".join(site.get("aliases") or ()),
        "teams": "\n".join(_teams(state, site)) or _("No team has been assigned."),
    }
    empty = [key for key, value in values.items() if value in (None, "", [])]
    form = definition("app-worksite-file").fitted(edition, without=empty)
    warnings = [warning for each in family for warning in _warnings(state, each)]
    notice = "\n".join([*hazards, *warnings])
    return page_of(state, form, values, site["code"], notice)


def place(site: Record) -> str:
    return ", ".join(filter(None, (site.get("name"), site.get("address"))))


def _counts(state: State, sites: Sequence[Record]) -> Values:
    """A number that one site has not given makes the sum a lower bound, never a zero."""
    counts = [timeline(state, site).headcount for site in sites]

    def estimate(fact: str, known: int) -> int | dict[str, int]:
        unknown = any(count.answers()[fact] is None for count in counts)
        return {"at_least": known} if unknown else known

    return {
        "trapped": estimate("confirmed_live", sum(count.trapped for count in counts)),
        "missing": estimate("missing", sum(count.missing_at_least for count in counts)),
        "rescued": sum(count.rescued for count in counts),
        "dead": sum(count.dead for count in counts),
    }


def _hazards(state: State, family: Sequence[Record]) -> list[str]:
    """Those of the enclosing worksite hold for a sub-site too."""
    parent = state.peek("worksite", family[0].get("parent"))
    sites = [*family, *([parent] if parent else [])]
    return [
        f"{site['code']} · {_('Hazards:')} {', '.join(hazards)}"
        for site in sites
        if (hazards := classification.hazards(site))
    ]


def _notations(position: Sequence[float]) -> str:
    _decimal, *others = positions.labelled(positions.Position(*position))
    return "\n".join(f"{name} · {words}" for name, words in others)


def _state(site: Record) -> str:
    level = f" · {_('ASR')} {site['level']}" if site["level"] else ""
    return _(STATES[site["state"]]) + level


def _teams(state: State, site: Record) -> Iterator[str]:
    zone = state.incident["timezone"]
    for name, job in work.crews(state, site):
        if job.completed:
            how = _("Completed %(time)s", time=times.show_time(job.completed, zone))
        elif job.until:
            how = _("Stopped %(time)s", time=times.show_time(job.until, zone))
        else:
            how = _("At work since %(time)s", time=times.show_time(job.since, zone))
        yield f"{name} · {_('ASR')} {job.level} · {how}"


def _warnings(state: State, site: Record) -> Iterator[str]:
    yield from contradictions(state, site["id"])
    code = site["code"]
    if site.get("repaint"):
        former = ", ".join(site["aliases"])
        yield f"{code} · " + _("The code was %(former)s. Repaint the mark.", former=former)
    if site["state"] == "finished" and site["missing_now"]:
        yield f"{code} · " + ngettext(
            "Closed with %(num)s person still missing.",
            "Closed with %(num)s people still missing.",
            site["missing_now"],
        )
    if unmarked := timeline(state, site).headcount.live_unmarked:
        yield f"{code} · " + ngettext(
            "%(num)s live victim has no V yet.", "%(num)s live victims have no V yet.", unmarked
        )
