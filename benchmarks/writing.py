"""Writing: a durable save, and a round of the local link."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import count, cycle

from benchmarks.measuring import Failed, Row, at_most, in_turns, medians, timed
from benchmarks.servers import Bench, Tablet
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import Submission
from fieldapp.operations import worksites
from fieldapp.sync import link, link_pairing

_NEW_ENTRIES = 100


def saves(bench: Bench) -> Iterator[Row]:
    tablet, bare = bench.large, bench.baselines.client
    ids = cycle(tablet.worksites(200))

    def pin() -> None:
        tablet.client.save(f"{tablet.root}/worksites/{next(ids)}/pin", pinned="yes")

    works = {
        "a note": tablet.add_note,
        "bare": lambda: bare.save("/notes", text="Étaiement posé"),
        "a change to a worksite": pin,
    }
    found = medians(works, bench.rounds(100), 5)
    insert = found.pop("bare")
    for name, seconds in found.items():
        yield at_most(5, f"Durable save of {name}", seconds, "Bare Flask insert", insert)


def syncing(bench: Bench) -> Iterator[Row]:
    trials = {size: _paired(bench, getattr(bench, size), size) for size in ("small", "large")}
    found = in_turns(trials, bench.rounds(15), 1)
    work = f"Syncing {_NEW_ENTRIES} new entries, ten times the history"
    yield at_most(1.5, work, found["large"], "500 worksites", found["small"])


def _paired(bench: Bench, tablet: Tablet, size: str) -> Callable[[], float]:
    """This process is the second tablet. A trial changes worksites here, then times the round."""
    folder = bench.enter_context(closing(DataFolder(bench.copy(size, f"peer-{size}"))))
    tablet.client.save("/sharing", to="on")
    tablet.client.save(f"{tablet.root}/link/invitation")
    page = tablet.client.get(f"{tablet.root}/tablets").decode()
    (code,) = re.findall(r"pairing-code[^>]*>\s*([\w-]+)", page)
    peer = link_pairing.pair(folder, f"https://127.0.0.1:{tablet.secure_port}", code, [])
    link.call(folder, peer, [])
    store, ids, numbers = folder.open(tablet.incident), tablet.worksites(_NEW_ENTRIES), count(1)

    def exchange() -> None:
        if (sent := link.call(folder, peer, []).entries_out) < _NEW_ENTRIES:
            raise Failed(f"Only {sent} entries were sent")

    def trial() -> float:
        changes = {"address": f"{next(numbers)} rue de l’Essai"}
        with store.writing():
            for each in ids:
                change = partial(worksites.change, worksite_id=each, changes=changes)
                store.submit(Submission("Cne Essai"), change)
        return timed(exchange)

    return trial
