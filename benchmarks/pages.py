"""Reading: the main pages against Datasette and against ten times the data; the sector report."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle

from benchmarks.measuring import Row, at_most, in_turns, ms, timed
from benchmarks.servers import Bench, Tablet

# Our address, and the table that Datasette shows in its place.
PAGES = {
    "Worksite list": ("/worksites", "worksites"),
    "Worksite page": ("/worksites/{worksite}", "worksites"),
    "Victim register": ("/victims", "victims"),
    "Dashboard": ("/command", "worksites"),
}
_ROUNDS, _WARM = 25, 3
_SIZES = ("small", "large")
# The server remembers figures until a save changes what they rest on, so saves come in between.
_SAVES = {
    "warm": None,
    "just after a victim is marked": Tablet.mark_victim,
    "just after a team is moved": Tablet.assign_a_team,
}
_Save = Callable[[Tablet, str], None] | None


def main_pages(bench: Bench) -> Iterator[Row]:
    for name, (path, table) in PAGES.items():
        trials = {}
        for size in _SIZES:
            trials |= _readings(getattr(bench, size), size, path)
            show = partial(bench.datasette.client.get, f"/{size}/{table}?_size=50&_nosuggest=1")
            trials[f"{size} Datasette"] = partial(timed, show)
        found = in_turns(trials, bench.rounds(_ROUNDS), _WARM)
        theirs = [found[f"{size} Datasette"] for size in _SIZES]
        for moment in _SAVES:
            small, large = ours = [found[f"{size} {moment}"] for size in _SIZES]
            yield _both_sizes(1, f"{name}, {moment}", ours, "Datasette", theirs)
            yield at_most(1.5, "… with ten times the data", large, "500 worksites", small)


def sector_report(bench: Bench) -> Iterator[Row]:
    trials = {}
    for size in _SIZES:
        tablet = getattr(bench, size)
        trials |= _readings(tablet, f"{size} report", f"/reports/sector/{_largest_sector(tablet)}")
        trials |= _readings(tablet, f"{size} worksite", PAGES["Worksite page"][0])
    found = in_turns(trials, bench.rounds(_ROUNDS), _WARM)
    for moment in _SAVES:
        ours = [found[f"{size} report {moment}"] for size in _SIZES]
        theirs = [found[f"{size} worksite {moment}"] for size in _SIZES]
        yield _both_sizes(2, f"Sector report, {moment}", ours, "Worksite page", theirs)


def _largest_sector(tablet: Tablet) -> str:
    sql = """SELECT coalesce(json_extract(s.data, '$.parent'), s.id) AS top FROM worksites w
        JOIN sectors s ON s.id = w.sector GROUP BY top ORDER BY count(*) DESC"""
    return str(tablet.column(sql)[0])


def _readings(tablet: Tablet, name: str, path: str) -> dict[str, Callable[[], float]]:
    ids = tablet.worksites(_ROUNDS + _WARM)

    def read(worksites: Iterator[str], save: _Save) -> float:
        worksite = next(worksites)
        address = tablet.root + path.format(worksite=worksite)
        if save:
            save(tablet, worksite)
        else:
            tablet.client.get(address)
        return timed(lambda: tablet.client.get(address))

    # Marking a victim reopens a worksite, so that a team can then be sent to it.
    return {f"{name} {when}": partial(read, cycle(ids), save) for when, save in _SAVES.items()}


def _both_sizes(limit: int, work: str, ours: list[float], name: str, theirs: list[float]) -> Row:
    ratios = [our / their for our, their in zip(ours, theirs, strict=True)]
    return Row(
        f"{work}: 500; 5,000 worksites",
        "; ".join(f"{ms(our)} (× {ratio:.2f})" for our, ratio in zip(ours, ratios, strict=True)),
        f"{name}: {'; '.join(map(ms, theirs))}",
        f"× {limit} at most",
        max(ratios) <= limit,
    )
