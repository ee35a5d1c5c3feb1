"""How fresh each sector's figures are: up to when this tablet holds all that its tablets wrote."""

from typing import NamedTuple

from fieldapp.doctrine import times
from fieldapp.doctrine.deadlines import show_length
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.operations import clocks, news, sectors, tablets

STALE = 30 * times.MINUTE


class Fresh(NamedTuple):
    tablet: str  # the name of the one whose news is oldest
    as_of: int | None  # None: no news from it can be dated
    age: int | None
    here: bool = False  # no other tablet is concerned
    wrong_clock: bool = False

    @property
    def stale(self) -> bool:
        return self.age is None or self.age > STALE or self.wrong_clock

    def sentence(self, zone: str) -> str:
        if self.here:
            return _("kept on this tablet")
        if self.as_of is None or self.age is None:
            text = _("no dated news")
        elif self.age < 12 * 60 * times.MINUTE:
            time, age = times.show_clock(self.as_of, zone), show_length(self.age)
            text = _("as of %(time)s, %(age)s old", time=time, age=age)
        else:
            text = _("as of %(time)s", time=times.show_time(self.as_of, zone))
        return _("%(news)s, wrong clock", news=text) if self.wrong_clock else text


def by_tablet(state: State, here: str, now: int) -> dict[str, Fresh]:
    """Those in service. Empty for a lone tablet."""
    serving = [it for it in tablets.every(state) if not it.retired]
    if all(it.device == here for it in serving):
        return {}
    heard, off = news.as_of(state, now), clocks.off(state)

    def fresh(tablet: tablets.Tablet) -> Fresh:
        if tablet.device == here:
            return Fresh(tablet.name, now, 0, here=True)
        at, wrong = heard.get(tablet.device), tablet.device in off or here in off
        return Fresh(tablet.name, at, None if at is None else now - at, wrong_clock=wrong)

    return {it.device: fresh(it) for it in serving}


def by_scope(state: State, here: str, now: int) -> dict[str, Fresh]:
    """Each sector that a tablet runs, and the whole incident, by the oldest news that it needs."""
    fresh = by_tablet(state, here, now)
    if not fresh:
        return {}
    found = {sectors.WHOLE_INCIDENT: _oldest(list(fresh.values()))}
    serving = [it for it in tablets.every(state) if it.device in fresh]
    for sector in sectors.every(state):
        ground = {*(sectors.members(state, sector["id"]) or ()), sector.get("parent")}
        if running := [fresh[it.device] for it in serving if not ground.isdisjoint(it.sectors)]:
            found[sector["id"]] = _oldest(running)
    return found


def for_report(state: State, scope: str, here: str, now: int) -> list[Values]:
    """Lines to freeze with a report: its scope, and for the whole incident each sector too."""
    found, whole = by_scope(state, here, now), scope == sectors.WHOLE_INCIDENT
    covered = {
        it["id"]: sectors.label(it)
        for it in sectors.every(state)
        if it["id"] == scope or (whole and not it.get("parent"))
    }
    return [
        {"sector": label, "stale": found[key].stale, **found[key]._asdict()}
        for key, label in (covered | ({scope: None} if whole else {})).items()
        if key in found
    ]


def report_text(lines: list[Values], zone: str) -> str:
    return "\n".join(_report_line(line, zone) for line in lines)


def _report_line(line: Values, zone: str) -> str:
    fresh = Fresh(*(line[name] for name in Fresh._fields))
    scope = _("Sector %(name)s", name=line["sector"]) if line["sector"] else _("Whole incident")
    text = _(
        "%(scope)s: %(news)s (%(tablet)s)",
        scope=scope,
        news=fresh.sentence(zone),
        tablet=fresh.tablet,
    )
    return f"⚠ {text}" if line["stale"] else text


def _oldest(found: list[Fresh]) -> Fresh:
    oldest = min(found, key=lambda it: (it.here, it.as_of or 0))
    return oldest._replace(wrong_clock=any(it.wrong_clock for it in found))
