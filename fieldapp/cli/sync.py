"""fieldapp sync."""

import os
from pathlib import Path

import click

from fieldapp.cli.output import show, tell
from fieldapp.cli.program import open_folder, open_incident, setting
from fieldapp.language import _
from fieldapp.operations import incidents
from fieldapp.refusal import Refusal


@click.command()
@click.argument("url")
@click.option("--code", metavar="CODE", help="Link: the pairing code, the first time.")
@click.option("--key", metavar="KEY", help="Relay: the key of an incident new to this tablet.")
@click.option("--creds", metavar="FILE", help="Relay: a NATS credentials file.")
@click.option("--ca", metavar="FILE", help="Relay: the authority that signed its certificate.")
def sync(url: str, code: str | None, key: str | None, **files: str | None) -> None:
    """Exchange entries with another tablet (https://) or through a relay (nats://, tls://)."""
    relayed = url.strip().lower().startswith(("nats://", "tls://"))
    if code if relayed else (key or any(files.values())):
        raise Refusal(_("--code is for a tablet; --key, --creds and --ca are for a relay."))
    show(_by_relay(url, key, files) if relayed else _by_link(url, code))


def _by_link(url: str, code: str | None) -> str:
    from fieldapp.sync import link, link_codes, link_pairing

    folder, (origin, in_address) = open_folder(), link_codes.split(url)
    if code := code or in_address:
        peer = link_pairing.pair(folder, origin, code, [])
        tell(_("Paired. From now on this is enough: fieldapp sync %(address)s", address=origin))
    elif folder.incident_ids():
        peer = link.at(folder, incidents.choose(folder, setting("incident")).path.stem, origin)
    else:
        raise Refusal(_("To join an incident, give the pairing address, with its code."))
    return link.call(folder, peer, [], origin).sentence


def _by_relay(url: str, key: str | None, files: dict[str, str | None]) -> str:
    from fieldapp.sync import keys, relay, relay_setting

    names = ("user", "password", "token")
    credentials = {name: os.environ.get(f"FIELDAPP_RELAY_{name.upper()}", "") for name in names}
    for name, path in files.items():
        if path:
            with Path(path).open("rb") as file:
                content = file.read(relay_setting.FILE_LIMIT + 1)
            credentials[name] = relay_setting.text_of(content, name)
    known = (folder := open_folder()).incident_ids()
    if key:
        store = relay.join(folder, keys.read(key), relay.setting(url, **credentials))
    else:
        store = open_incident()
    outcome = relay.once(store, url, **credentials)
    if store.path.stem not in known:
        outcome.joined(store)
    if outcome.warning:
        tell(outcome.warning)
    return outcome.sentence


COMMANDS = (sync,)
