"""The local link: pairing pages for this tablet's browser, and the routes that peers call."""

from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, current_app, g, redirect, request, url_for
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.operations import tablets
from fieldapp.refusal import Refusal
from fieldapp.sharing.invitations import Invitations
from fieldapp.sync import link, link_codes, link_pairing, link_wire
from fieldapp.sync.link_messages import Message
from fieldapp.sync.link_pairing import ROLE
from fieldapp.sync.peers import Peer, Peers
from fieldapp.web import access, current, lan, qr, saving
from fieldapp.web.errors import status_of

pages = Blueprint("link", __name__)
_PEER = "/i/<incident>/link/<peer_id>"
# Scanned by the other tablet's camera, this opens that tablet's own fieldapp.
_OWN_FORM = "http://127.0.0.1:8112/pair?"


@pages.record_once
def _install(setup: BlueprintSetupState) -> None:
    setup.app.extensions["pairings"] = Invitations(setup.app.extensions["folder"].clock)


@pages.app_template_global()
def link_card() -> dict[str, Any]:
    peers, origins = Peers(current.folder()), lan.addresses()
    card = {"origins": origins, "peers": [_row(peers, peer) for peer in peers.of(g.incident_id)]}
    if not (invitation := _invitations().open(g.incident_id).get(ROLE)):
        return card
    code = link_codes.show(invitation.code, lan.authority().pem)
    pictures = {at: qr.svg(_OWN_FORM + urlencode({"address": at, "code": code})) for at in origins}
    return card | {"code": code, "expires": invitation.expires, "pictures": pictures}


@pages.post("/i/<incident>/link/invitation")
def invite() -> ResponseReturnValue:
    _invitations().invite(g.incident_id, ROLE)
    return redirect(_card(), 303)


@pages.post("/i/<incident>/link/invitation/cancel")
def cancel() -> ResponseReturnValue:
    _invitations().cancel(g.incident_id, ROLE)
    return redirect(_card(), 303)


@pages.post(f"{_PEER}/revoke")
def revoke(peer_id: str) -> ResponseReturnValue:
    peers = Peers(current.folder())
    peers.revoke(peers.one_of(g.incident_id, peer_id))
    return redirect(_card(), 303)


@pages.route(f"{_PEER}/address", methods=["GET", "POST"])
def move(peer_id: str) -> ResponseReturnValue:
    peers = Peers(current.folder())
    peer = peers.one_of(g.incident_id, peer_id)

    def accept(sheet: Sheet) -> ResponseReturnValue:
        peers.locate(peer, [link_codes.split(sheet.values["address"])[0]])
        return redirect(_card(), 303)

    start = {"address": next(iter(peers.status(peer).addresses), None)}
    sheet = saving.sheet_of(definition("app-peer-address"), start)
    return saving.ask(sheet, accept, back=_card(), subject=_row(peers, peer)["name"])


@pages.route("/pair", methods=["GET", "POST"])
def join() -> ResponseReturnValue:
    def accept(sheet: Sheet) -> ResponseReturnValue:
        origin, code = link_codes.split(sheet.values["address"])
        code = sheet.values["code"] or code
        peer = link_pairing.pair(current.folder(), origin, code, lan.addresses())
        address = _card(incident=peer.incident)
        # A whole page load, since scripts set themselves up for one incident.
        whole = Response(headers={"HX-Redirect": address})
        return whole if current.htmx else redirect(address, 303)

    start = {key: request.args.get(key, "")[:100] for key in ("address", "code")}
    back = current.local_address(request.args.get("back"), url_for("home.index"))
    sheet = saving.sheet_of(definition("app-pair"), start)
    return saving.ask(sheet, accept, "link/join.html", back=back)


@pages.get("/link/authority")
def authority() -> ResponseReturnValue:
    return _reply(lambda: {"authority": lan.authority().pem})


@pages.post("/link/pair")
def pair() -> ResponseReturnValue:
    welcome = partial(link_pairing.welcome, current.folder(), _invitations(), _bearer())
    return _reply(lambda: welcome(_sent(link_wire.SMALL_LIMIT), request.remote_addr or ""))


@pages.post("/link/round")
def exchange() -> ResponseReturnValue:
    peer = Peers(current.folder()).recognise(_bearer()) or abort(401)

    def answer() -> Values:
        theirs, source = Message.read(_sent(link_wire.LIMIT)), request.remote_addr or ""
        return link.answer(current.folder(), peer, theirs, lan.addresses(), source).values()

    return _reply(answer)


def _bearer() -> str:
    """Only a tablet's own secret counts here, never a person's cookie."""
    if access.device() or not access.is_shared():
        abort(403, _("Only a paired tablet may use this address."))
    return (request.authorization and request.authorization.token) or abort(401)


def _sent(limit: int) -> Values:
    request.max_content_length = limit
    return link_wire.unpack(request.get_data(), limit)


def _reply(work: Callable[[], Values]) -> Response:
    try:
        values, status = work(), 200
    except Refusal as refusal:
        values, status = {"refusal": refusal.message}, status_of(refusal)
    return Response(link_wire.pack(values), status, mimetype=link_wire.MEDIA_TYPE)


def _row(peers: Peers, peer: Peer) -> dict[str, Any]:
    status = peers.status(peer)
    problem = status.problem and link_wire.Broken(status.problem, status.detail).message
    name = tablets.name_of(current.state(), peer.device)
    return {"id": peer.id, "name": name, "status": status, "problem": problem}


def _invitations() -> Invitations:
    found: Invitations = current_app.extensions["pairings"]
    return found


def _card(**values: Any) -> str:
    return url_for("tablets.index", **values)
