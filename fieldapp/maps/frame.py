"""The Folium map, with its layers and controls, as a module that a page imports.

Folium runs every string through Jinja on the server, so it is given no user text. Only its
script is kept: the page it would write names files on other hosts.
"""

from functools import cache

import folium

# Bottom to top. The page fills them from the features route.
GROUPS = ("reference", "sectors", "worksites")
MAX_ZOOM = 21


class _Map(folium.Map):
    default_js = []  # noqa: RUF012
    default_css = []  # noqa: RUF012


@cache
def module() -> str:
    """JavaScript whose default export builds the map in an element."""
    frame = _Map(
        tiles=None, prefer_canvas=True, zoom_control=False, maxZoom=MAX_ZOOM, zoom_snap=0.5
    )
    groups = {name: folium.FeatureGroup(name).add_to(frame) for name in GROUPS}
    figure = folium.Figure()
    figure.add_child(frame)
    figure.render()
    names = ", ".join(f"{name}: {group.get_name()}" for name, group in groups.items())
    return f"""export default function (element) {{
element.id = "{frame.get_name()}";
{figure.script.render()}
element.removeAttribute("id");
L.control.scale({{imperial: false}}).addTo({frame.get_name()});
return {{map: {frame.get_name()}, groups: {{{names}}}}};
}}
"""
