"""A round with a paired tablet: calling it, and answering its calls."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

from fieldapp.journal.folder import DataFolder
from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.sync import link_codes
from fieldapp.sync.link_messages import Message, absorb, compose
from fieldapp.sync.link_wire import Broken, Line
from fieldapp.sync.peers import Peer, Peers

_STILL_IN_TOUCH = 45  # seconds during which its own calls make up for one that it does not answer


@dataclass
class Tally:
    entries_in: int = 0
    entries_out: int = 0
    blobs_in: int = 0
    blobs_out: int = 0

    def add(self, sent: Message, received: Message) -> None:
        self.entries_in += len(received.bodies)
        self.entries_out += len(sent.bodies)
        self.blobs_in += len(received.blobs)
        self.blobs_out += len(sent.blobs)

    @property
    def sentence(self) -> str:
        return _(
            "Entries: %(entries_in)s received, %(entries_out)s sent."
            " Pictures and files: %(blobs_in)s received, %(blobs_out)s sent.",
            **vars(self),
        )


def call(folder: DataFolder, peer: Peer, own: list[str], origin: str | None = None) -> Tally:
    """A whole round, at `origin` or wherever the peer was last known. `own` are our addresses."""
    peers, store = Peers(folder), folder.open(peer.incident)
    with _noting(peers, peer):
        line = _dial(peer, [origin] if origin else peers.status(peer).addresses)
        with closing(line):
            return _round(store, peers, peer, line, own)


def at(folder: DataFolder, incident: str, origin: str) -> Peer:
    """The paired tablet that answers at this address, whose new address it may be."""
    peers = Peers(folder)
    for peer in sorted(peers.of(incident), key=lambda p: origin not in peers.status(p).addresses):
        try:
            Line(origin, peer.authority).close()
        except Broken as broken:
            if broken.problem != "certificate":
                raise
        else:
            peers.locate(peer, [origin])
            return peer
    if peers.of(incident):
        raise Broken("certificate")
    raise Refusal(
        _("No tablet is paired for this incident. Give the pairing address, with its code.")
    )


def answer(folder: DataFolder, peer: Peer, theirs: Message, own: list[str], source: str) -> Message:
    peers, store = Peers(folder), folder.open(peer.incident)
    with _noting(peers, peer):
        peers.locate(peer, link_codes.believable(theirs.addresses, source))
        complete = absorb(store, peer.device, theirs)
        ours = compose(store, theirs, own)
    if complete and not ours.load:
        peers.succeed(peer)
    else:
        peers.fail(peer, "unfinished")
    return ours


def _round(store: Store, peers: Peers, peer: Peer, line: Line, own: list[str]) -> Tally:
    tally, ours, before = Tally(), compose(store, None, own), None
    while peers.get(peer.id):
        theirs = Message.read(line.ask("round", peer.token, ours.values()))
        complete = absorb(store, peer.device, theirs)
        tally.add(ours, theirs)
        if before == (before := (ours.have, ours.load, theirs.have, theirs.load)):
            raise Broken("garbled")  # the same batch for ever
        ours = compose(store, theirs, own)
        if complete and not ours.load and not theirs.load:
            told = link_codes.believable(theirs.addresses, link_codes.host_of(line.origin))
            peers.locate(peer, [line.origin, *told])
            peers.succeed(peer)
            return tally
    raise Refusal(_("This pairing has already ended."))


def _dial(peer: Peer, origins: list[str]) -> Line:
    """At an old address, another tablet may answer: the first address's problem is the news."""
    problems = []
    for origin in origins:
        try:
            return Line(origin, peer.authority)
        except Broken as broken:
            problems.append(broken)
    raise problems[0] if problems else Broken("away")


@contextmanager
def _noting(peers: Peers, peer: Peer) -> Iterator[None]:
    try:
        yield
    except Broken as broken:
        if broken.problem != "away" or not peers.met_within(peer, _STILL_IN_TOUCH):
            peers.fail(peer, broken.problem, broken.detail)
        raise
    except Refusal as refusal:
        peers.fail(peer, "here", refusal.message)
        raise
