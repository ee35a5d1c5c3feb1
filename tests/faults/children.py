"""Work for child processes. Each is forked from one warm parent, so that it costs little."""

import itertools
import multiprocessing
import traceback
from contextlib import contextmanager

import pytest

from fieldapp.exchange.importing import Options, import_file
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import Submission
from fieldapp.language import speaking
from fieldapp.operations import victims, worksites
from fieldapp.refusal import Refusal
from fieldapp.sync import bundle_reading, bundle_writing
from support.command import Command
from support.features import point, text_of

resource = pytest.importorskip("resource")
_forks = multiprocessing.get_context("forkserver")
# The warm parent may lack pytest's import path, so it is told of this module's imports instead.
_WARM = ("cli", "exchange.adders.worksites", "sync.bundle_reading", "sync.bundle_writing")
_WARM += ("drawing.photos", "exchange.importing", "operations.incidents", "cli.importing")
_forks.set_forkserver_preload(["pytest", "click.testing", *(f"fieldapp.{it}" for it in _WARM)])
ROWS = 5
MEMORY = 2**30
CPU_SECONDS = 30


@contextmanager
def child(work, *arguments):
    """Gives the process and what it says. It is killed on the way out."""
    heard, said = _forks.Pipe(duplex=False)
    process = _forks.Process(target=work, args=(said, *arguments))
    process.start()
    said.close()
    try:
        yield process, heard
    finally:
        process.kill()
        process.join()
        heard.close()


def capped(work, *arguments, file_size=None):
    """What `work` returns or refuses with, under caps on memory, CPU time and the size of files."""
    with child(_capped, work, arguments, file_size) as (_process, heard):
        try:
            is_sound, answer = heard.recv()
        except EOFError:
            pytest.fail("it was stopped by a cap")
    assert is_sound, answer
    return answer


def _capped(said, work, arguments, file_size):
    caps = {"DATA": MEMORY, "CPU": CPU_SECONDS, "FSIZE": file_size, "CORE": 0}
    for name, cap in caps.items():
        if cap is not None:
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (cap, cap))
    try:
        with speaking("en"):
            said.send((True, work(*arguments)))
    except Refusal as refusal:
        said.send((True, refusal.message))
    except Exception:
        said.send((False, traceback.format_exc()))


def refused(data, *words):
    return Command(data).refused(*words)


def opened(data):
    folder = DataFolder(data)
    return folder, folder.open(folder.current)


def save(store, name):
    """One action of several entries."""

    def action(tx):
        victims.add_location(tx, worksites.create(tx, {"address": name}), {"live": 2})

    store.submit(Submission(), action)


def saving(said, here, _there, prefix):
    _folder, store = opened(here)
    for name in _names(prefix):
        save(store, name)
        said.send(name)


def importing(said, here, _there, prefix):
    _folder, store = opened(here)
    for name in _names(prefix):
        rows = text_of(*(point(3 + row / 100, address=name, trial=name) for row in range(ROWS)))
        import_file(store, Submission(), rows.encode(), "survey.geojson", Options("worksites"))
        said.send(name)


def syncing(said, here, there, prefix):
    (folder, store), (_folder, sender) = opened(here), opened(there)
    for name in _names(prefix):
        save(sender, name)
        bundle_writing.write(sender, there.with_suffix(".fieldapp"))
        bundle_reading.read(folder, there.with_suffix(".fieldapp"), store)
        said.send(name)


def _names(prefix):
    return (f"{prefix}-{number}" for number in itertools.count())


def save_until_refused(data):
    (_folder, store), saved = opened(data), []
    for name in _names("note"):
        try:
            save(store, name)
        except Refusal as refusal:
            return saved, refusal.message
        saved.append(name)
    return None
