"""Pairing: one tablet shows a code, the other uses it once, and both keep a token."""

import re
import secrets
import threading
from contextlib import closing

from fieldapp.journal.entry import Values
from fieldapp.journal.folder import DataFolder
from fieldapp.language import _, language
from fieldapp.operations import tablets
from fieldapp.refusal import Refusal
from fieldapp.sharing import authority
from fieldapp.sharing.invitations import Invitations
from fieldapp.sync import core, link_codes, link_wire
from fieldapp.sync.link_messages import Message, compose
from fieldapp.sync.link_wire import Broken, Line, typed
from fieldapp.sync.peers import Peer, Peers

ROLE = "tablet"
_one_at_a_time = threading.Lock()


def pair(folder: DataFolder, origin: str, typed_code: str, own: list[str]) -> Peer:
    """Pair with the tablet that shows this code, and join its incident if it is new here."""
    code, peers = link_codes.read(typed_code), Peers(folder)
    if origin in own:
        raise Refusal(_("This is this tablet’s own address. Type it on the other one."), "address")
    theirs = link_wire.claimed_authority(origin)
    secret = link_codes.secret_for(code, theirs)
    earlier = [peer for peer in peers.every() if peer.authority == theirs]
    hello = _introduction(folder) | {"addresses": own, "tokens": [peer.token for peer in earlier]}
    with closing(Line(origin, theirs)) as line:
        welcome = line.ask("pair", secret, hello)
    incident, token = _name(welcome, "incident", "[0-9a-f]{32}"), _name(welcome, "token")
    peer = Peer(incident, token, _name(welcome, "device"), theirs, language())
    if incident not in folder.incident_ids():
        core.join(folder, incident, typed(welcome.get("bodies"), list, str), ())
    folder.make_current(incident)
    for old in earlier:
        if old.incident == incident and peers.status(old).problem == "revoked":
            peers.revoke(old)
    peers.add(peer, [origin])
    peers.fail(peer, "unfinished")
    return peer


def welcome(
    folder: DataFolder, invitations: Invitations, secret: str, hello: Values, source: str
) -> Values:
    """The inviting side. A tablet that is already paired keeps its token."""
    device, theirs = _name(hello, "device"), link_wire.certificate(hello.get("authority"))
    addresses, tokens = (typed(hello.get(name), list, str) for name in ("addresses", "tokens"))
    peers = Peers(folder)
    with _one_at_a_time:
        incident = invitations.accept(secret, source).incident
        invitations.cancel(incident, ROLE)
    store = folder.open(incident)
    tablets.enrol(store)
    known = (peer for peer in peers.of(incident) if peer.token in tokens)
    peer = next(known, Peer(incident, secrets.token_urlsafe(32), device, theirs, language()))
    peers.add(peer, link_codes.believable(addresses, source))
    bodies = compose(store, Message(), []).bodies
    return {"incident": incident, "token": peer.token, "device": folder.device, "bodies": bodies}


def _introduction(folder: DataFolder) -> Values:
    """With our authority, so that the other can call too when it is this tablet that shares."""
    return {"device": folder.device, "authority": authority.of(folder.path).pem}


def _name(sent: Values, key: str, pattern: str = r"[\w-]{1,64}") -> str:
    text: str = typed(sent.get(key), str)
    if not re.fullmatch(pattern, text, re.ASCII):
        raise Broken("garbled")
    return text
