"""This tablet's names and addresses. They are read from the system: nothing is sent."""

import ipaddress
import re
import socket

# Not `is_private`, which includes documentation ranges and changes between Python versions.
NETWORKS = tuple(
    ipaddress.ip_network(network)
    for network in (
        "192.168.0.0/16",
        "10.0.0.0/8",
        "172.16.0.0/12",
        "169.254.0.0/16",
        "fc00::/7",
        "127.0.0.0/8",
        "::1/128",
    )
)
DOMAINS = ("local", "localhost")


def is_local(address: str) -> bool:
    try:
        return any(ipaddress.ip_address(address) in network for network in NETWORKS)
    except ValueError:
        return False


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def own_addresses() -> list[str]:
    """The private IPv4 addresses of this tablet, the likeliest for a hotspot first."""
    import ifaddr

    found = {ip.ip for each in ifaddr.get_adapters() for ip in each.ips if isinstance(ip.ip, str)}
    return [
        address
        for network in NETWORKS
        for address in sorted(found)
        if ipaddress.ip_address(address) in network and not is_loopback(address)
    ]


def names_at(address: str) -> tuple[str, ...]:
    """What a browser may call this tablet when it reaches it at `address`."""
    if is_loopback(address):
        return address, "localhost"
    label = socket.gethostname().partition(".")[0].lower()
    sound = re.fullmatch("[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?", label)
    return (address, f"{label}.local") if sound else (address,)


def url(scheme: str, host: str, port: int) -> str:
    return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"
