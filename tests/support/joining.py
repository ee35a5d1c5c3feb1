"""Other devices, as the listener for them presents their requests."""

from support.visitor import Visitor


def stranger(app, address="192.168.43.20"):
    visitor = Visitor(app)
    visitor.client.environ_base |= {"fieldapp.shared": True, "REMOTE_ADDR": address}
    app.config["PREFERRED_URL_SCHEME"] = "https"
    return visitor


def invite(host, role):
    host.go("devices")
    if not host.text(f"#{role} .short-code"):
        host.submit("Invite", f"#{role}")
    return host.text(f"#{role} .short-code")


def joined(host, role, name="Camille"):
    return stranger(host.app).open("/join").submit(code=invite(host, role), person=name)
