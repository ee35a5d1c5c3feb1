"""Positions written inside map links. A link is only read, never opened."""

import re
from urllib.parse import unquote, unquote_plus

from fieldapp.doctrine.positions.reading import Reading, on_earth
from fieldapp.doctrine.text import shortened
from fieldapp.language import _
from fieldapp.refusal import Refusal

_NUMBER = r"[-+]?[0-9]+(?:\.[0-9]+)?"
_LAT, _LON = f"(?P<lat>{_NUMBER})", f"(?P<lon>{_NUMBER})"
_PAIR = rf"{_LAT} ?, *{_LON}(?= ?\(|,[0-9.]+[a-z]|[&#/;?]|$)"
_LINK = re.compile(r"(?<![\w.-])(?:geo:.*|https?://\S+|(?:[a-z0-9-]+\.)+[a-z]{2,}/\S*)")
_SHORT = re.compile(
    r"(?:[\w.]+\.)?(?:goo\.gl/|g\.co/|g\.page/|share\.google/|bit\.ly/|tinyurl\.com/|maps\.apple/p/"
    r"|(?:osm|openstreetmap)\.org/go/|waze\.com/ul/h)"
)
# Name, host, patterns for a marked point (best first), patterns for the middle of the view.
_SITES = (
    (
        "Google Maps",
        r"google(?:\.[a-z]{2,3}){1,2}",
        (
            rf".*!3d{_LAT}!4d{_LON}",
            rf"[?&](?:q|query|destination|daddr)=(?:loc: ?)?{_PAIR}",
            rf"/(?:place|search|dir/[^/]*)/{_PAIR}(?=/?$|/@|/data|/?\?)",
        ),
        (rf"/@{_PAIR}", rf"[?&](?:ll|center)={_PAIR}"),
    ),
    (
        "OpenStreetMap",
        r"(?:openstreetmap|osm)\.(?:org|fr)",
        (rf"(?=.*[?&]mlat={_LAT})(?=.*[?&]mlon={_LON})",),
        (rf"[#&]map=[0-9.]+/{_LAT}/{_LON}", rf"(?=.*[?&]lat={_LAT})(?=.*[?&]lon={_LON})"),
    ),
    (
        "Apple",
        r"maps\.apple\.com",
        (rf"[?&](?:coordinate|daddr|destination|q)={_PAIR}", rf"[?&]ll={_PAIR}"),
        (rf"[?&](?:center|sll)={_PAIR}",),
    ),
    ("Géoportail", r"(?:geoportail|cartes)\.gouv\.fr", (), (rf"[?&]c={_LON},{_LAT}",)),
    ("Waze", r"waze\.com", (rf"[?&]to=ll\.{_PAIR}", rf"[?&](?:ll|latlng)={_PAIR}"), ()),
)


def read(text: str) -> Reading | None:
    """The text may have words around the link, as a shared message does."""
    found = _LINK.search(text.lower())
    if not found:
        return None
    link = re.sub("^https?://", "", found[0].rstrip(".,>"))
    if link.startswith("geo:"):
        return _geo(unquote(link))
    if _SHORT.match(link):
        raise Refusal(
            _(
                "A short link needs the network to be followed. Open it on a connected phone,"
                " then copy the coordinates or the full address."
            )
        )
    host = re.split("[/?#]", link)[0]
    for name, hosts, marked, viewed in _SITES:
        if re.fullmatch(rf"(?:[\w.-]+\.)?{hosts}", host):
            return _on_site(unquote_plus(link), name, marked, viewed)
    raise Refusal(
        _("Links to %(host)s cannot be read. Copy the coordinates instead.", host=shortened(host))
    )


def _on_site(link: str, name: str, marked: tuple[str, ...], viewed: tuple[str, ...]) -> Reading:
    for pattern in (*marked, *viewed):
        if match := re.search(pattern, link):
            caution = _("This link gives the middle of a map, not a marked point. Check it.")
            notation = _("%(site)s link", site=name)
            return _reading(match, notation, caution if pattern in viewed else None)
    raise _no_position()


def _geo(link: str) -> Reading:
    if re.search(";crs=(?!wgs84)", link):
        raise Refusal(_("This link is not in WGS 84."))
    match = re.search(rf"[?&]q={_PAIR}", link) or re.match(rf"geo: ?{_LAT}, ?{_LON}", link)
    # Android writes geo:0,0?q=an address.
    if not match or float(match["lat"]) == float(match["lon"]) == 0:
        raise _no_position()
    if match.start() == 0 and not re.match(rf"(?:,{_NUMBER})?(?:[;?# ]|$)", link[match.end() :]):
        raise _no_position()
    return _reading(match, _("%(site)s link", site="geo:"))


def _reading(match: re.Match[str], notation: str, caution: str | None = None) -> Reading:
    position = on_earth(float(match["lat"]), float(match["lon"]))
    return Reading(position, notation, caution, in_degrees=True)


def _no_position() -> Refusal:
    return Refusal(_("This link holds no readable coordinates. Drop a pin and copy its position."))
