"""A real incident file, with a clock that the test moves."""

from datetime import datetime
from zoneinfo import ZoneInfo

from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import Submission
from fieldapp.operations import incidents


def paris(text):
    """The instant of `14:05` on 21 December 2026, or of `2026-12-22 14:05`, in Paris."""
    moment = datetime.fromisoformat(text if "-" in text else f"2026-12-21 {text}")
    return int(moment.replace(tzinfo=ZoneInfo("Europe/Paris")).timestamp())


class Clock:
    def __init__(self, text="08:00"):
        self.set(text)

    def set(self, text):
        self.now = paris(text)

    def __call__(self):
        return self.now


class Tablet:
    """`do(use_case, ...)` runs a use case as one action; `ask(query, ...)` runs a query."""

    def __init__(self, path, clock=None, **settings):
        self.clock = clock or Clock()
        self.folder = DataFolder(path, self.clock)
        self.store = incidents.start(self.folder, Submission(), {"name": "Essai"} | settings)
        self.last_key = None

    def do(self, use_case, *arguments, at=None, **options):
        submission = Submission("Lt Roux", paris(at) if at else None)
        self.last_key = submission.key
        return self.store.submit(submission, lambda tx: use_case(tx, *arguments, **options))

    def ask(self, query, *arguments, **options):
        with self.store.reading() as state:
            return query(state, *arguments, **options)

    def get(self, kind, record_id):
        return self.ask(lambda state: state.get(kind, record_id))
