"""Work for child processes. Each is forked from one warm parent, so that it costs little."""

import itertools
import multiprocessing
import os
import shutil
import traceback
from contextlib import contextmanager, suppress

import pytest

from fieldapp.doctrine.photos import Photo
from fieldapp.exchange.importing import Options, import_file
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import Submission
from fieldapp.language import speaking
from fieldapp.operations import photos, victims, worksites
from fieldapp.refusal import Refusal
from fieldapp.sync import bundle_reading, bundle_writing, link, relay
from fieldapp.sync.peers import Peers
from support.command import Command
from support.features import point, text_of

resource = pytest.importorskip("resource")
_forks = multiprocessing.get_context("forkserver")
# The warm parent may lack pytest's import path, so it is told of this module's imports instead.
_WARM = ("cli", "exchange.adders.worksites", "sync.bundle_reading", "sync.bundle_writing")
_WARM += ("drawing.photos", "exchange.importing", "operations.incidents", "cli.importing")
_WARM += ("sync.link", "sync.relay", "sync.relay_exchange", "sync.relay_connection")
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


def refused_with_room(free, data, *words):
    """As on a disk with that many bytes free."""
    usage = shutil.disk_usage(data)._replace(free=free)
    shutil.disk_usage = lambda _path: usage
    return refused(data, *words)


def _visitor(data):
    from fieldapp.web.app import create_app
    from support.visitor import Visitor

    return Visitor(create_app(DataFolder(data)))


def shown(data, page):
    return _visitor(data).go(page).text()


def answered(data, *requests):
    """The status and the message that each POST gets, given as options of Flask's client."""
    visitor = _visitor(data)
    answers = (visitor.open(path, None, method="POST", **options) for path, options in requests)
    return [(each.status, " ".join(each.errors.values())) for each in answers]


def opened(data):
    folder = DataFolder(data)
    return folder, folder.open(folder.current)


def save(store, name, pictures=()):
    """One action of several entries."""

    def action(tx):
        site = worksites.create(tx, {"address": name})
        victims.add_location(tx, site, {"live": 2})
        if pictures:
            photos.add(tx, site, pictures)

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


def round_by_link(here, _there, _url):
    (peer,) = Peers(here).every()
    link.call(here, peer, [])


def round_by_relay(here, there, url):
    for folder in (here, there, here):
        relay.once(folder.open(folder.current), url)


def exchanging(said, here, there, prefix, do_round, url):
    """Each name is that of a worksite with a photo on either side, said once both have crossed."""
    sides = opened(here), opened(there)
    with suppress(Refusal):  # the other end was killed
        for name in _names(prefix):
            for side, (_folder, store) in zip(("here", "there"), sides, strict=True):
                save(store, f"{name} {side}", [Photo(os.urandom(40_000))])
            do_round(*(folder for folder, _store in sides), url)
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
