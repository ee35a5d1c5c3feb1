"""The two incidents that are measured. The large one has ten times the worksites and entries."""

import sys
from contextlib import closing
from functools import partial
from pathlib import Path
from random import Random

from fieldapp import demo
from fieldapp.demo.stage import LENGTH
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission
from fieldapp.operations import log

WORKSITES = {"small": 500, "large": 5_000}
ENTRIES_PER_WORKSITE = 20


def prepare(path: Path, worksites: int) -> Path:
    """Build the demo unless it is there. Opening it brings its state tables up to date."""
    with closing(DataFolder(path)) as folder:
        if not folder.current:
            print(f"Building the demo of {worksites:,} worksites, once", file=sys.stderr)
            demo.create(folder, worksites)
        _top_up(folder.open(str(folder.current)), worksites * ENTRIES_PER_WORKSITE)
    return path


def _top_up(store: Store, entries: int) -> None:
    """Add notes, spread over the worksites and over the exercise."""
    random = Random(1)
    with store.writing() as state:
        ids = [each for (each,) in state.rows("SELECT id FROM worksites WHERE NOT withdrawn")]
        start = state.incident["at"]
        for number in range(entries - state.version):
            text, worksite = f"Point d’étape {number}", random.choice(ids)
            note = partial(log.add_note, text=text, worksite_id=worksite)
            store.submit(Submission("Cne Essai", start + random.randrange(LENGTH - 1)), note)
