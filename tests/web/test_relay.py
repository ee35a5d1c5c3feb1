"""The relay's card and setting."""

import os
from contextlib import closing

from fieldapp.journal.folder import DataFolder
from fieldapp.sync import keys, relay, relay_keeper, relay_setting
from fieldapp.web.app import create_app
from support.nats import Nats, eventually
from support.visitor import Visitor


def test_the_card_follows_the_relay_and_never_shows_the_token(
    visitor, tablet, tmp_path, monkeypatch
):
    def card_says(text):
        eventually(lambda: text in visitor.go("tablets").text("#relay"))
        assert "s3cret" not in visitor.response.text

    monkeypatch.setattr(relay_keeper, "EVERY_SECONDS", 0.1)
    server = Nats(tmp_path / "nats", authorization={"token": "s3cret"})
    with server, relay_keeper.running(tablet.folder):
        visitor.go("tablets").follow("Set a relay")
        typed = server.url.replace("//", "//s3cret@")
        assert visitor.refused("Use this relay", address=typed, ca=("ca.pem", b"no")) == {
            "ca": "That is not a certificate in PEM format."
        }
        assert "s3cret" not in visitor.response.text
        visitor.submit("Use this relay", token="s3cret")
        card_says("Connected to the relay")
        (file,) = (tablet.folder.path / "relay").iterdir()
        assert os.name == "nt" or file.stat().st_mode & 0o077 == 0
        visitor.follow("Change the relay")
        assert "s3cret" not in visitor.response.text
        visitor.submit("Use this relay")
        assert relay_setting.load(tablet.folder, file.stem).token == "s3cret"
        server.kill()
        card_says("This tablet works as usual")
        visitor.submit("Stop using it", "#relay")
        assert not file.exists()


def test_a_new_tablet_joins_from_the_first_page(tablet, tmp_path):
    with Nats(tmp_path / "nats") as server, closing(DataFolder(tmp_path / "new")) as folder:
        relay.once(tablet.store, server.url)
        visitor = Visitor(create_app(folder)).open("/").follow("Join by relay")
        assert visitor.refused("Use this relay", address=server.url, key=keys.show(bytes(16))) == {
            "key": "This relay holds no incident with that key."
        }
        visitor.submit("Use this relay", key=keys.show(keys.of(tablet.store)))
        assert folder.current == tablet.folder.current
        assert server.url in visitor.text("#relay")
