"""Reading: the main pages against Datasette and against ten times the data; the sector report."""

from collections.abc import Callable, Iterator
from itertools import cycle

from benchmarks.measuring import Row, at_most, medians, ms
from benchmarks.servers import Bench, Server, Tablet

# Our address, and the table that Datasette shows in its place.
PAGES = {
    "Worksite list": ("/worksites", "worksites"),
    "Worksite page": ("/worksites/{worksite}", "worksites"),
    "Victim register": ("/victims", "victims"),
    "Dashboard": ("/command", "worksites"),
}
_ROUNDS, _WARM = 25, 3


def main_pages(bench: Bench) -> Iterator[Row]:
    for name, (path, table) in PAGES.items():
        works = {}
        for size, tablet in (("small", bench.small), ("large", bench.large)):
            shown = f"/{size}/{table}?_size=50"
            works[size] = _reader(tablet, path)
            works[f"{size} plain"] = _getter(bench.datasette, f"{shown}&_nosuggest=1")
        found = medians(works, bench.rounds(_ROUNDS), _WARM)
        for size, count in (("small", "500"), ("large", "5,000")):
            shipped = {size: _getter(bench.datasette, f"/{size}/{table}?_size=50")}
            note = f" ({ms(medians(shipped, bench.rounds(3), 0)[size])} with suggestions)"
            work, theirs = f"{name}, {count} worksites", found[f"{size} plain"]
            yield at_most(1, work, found[size], "Datasette", theirs, note)
        work = f"{name}, ten times the data"
        yield at_most(1.5, work, found["large"], "500 worksites", found["small"])


def sector_report(bench: Bench) -> Iterator[Row]:
    for count, tablet in (("500", bench.small), ("5,000", bench.large)):
        sector, *_others = tablet.column(
            """SELECT coalesce(json_extract(s.data, '$.parent'), s.id) AS top
            FROM worksites w JOIN sectors s ON s.id = w.sector
            GROUP BY top ORDER BY count(*) DESC"""
        )
        works = {
            "report": _reader(tablet, f"/reports/sector/{sector}"),
            "worksite": _reader(tablet, PAGES["Worksite page"][0]),
        }
        found = medians(works, bench.rounds(_ROUNDS), _WARM)
        work = f"Report of the largest sector, {count} worksites"
        yield at_most(2, work, found["report"], "Worksite page", found["worksite"])


def _reader(tablet: Tablet, path: str) -> Callable[[], bytes]:
    worksites = cycle(tablet.worksites(_ROUNDS + _WARM))
    return lambda: tablet.client.get(tablet.root + path.format(worksite=next(worksites)))


def _getter(server: Server, path: str) -> Callable[[], bytes]:
    return lambda: server.client.get(path)
