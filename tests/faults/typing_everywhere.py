"""An incident in which every text field of the app's own forms holds odd text."""

import io
import json
import re

from fieldapp.doctrine.text import clean
from fieldapp.forms.catalogue import definition, every_form
from fieldapp.operations import tablets, worksites
from support import joining, scene
from support.features import load, point, text_of
from support.pictures import picture

# Every field has room for the first part. Each answer starts as a formula, then has its own tag.
ODD = "<x-b>\"'{{6*7}}${6*7}{#%s\\Жλع中🚒"
MORE = "</script>]]>&lt;{%x%}`%(a)s{0};,\t\u2028\u202e-->"
# A victim's name has words of its own, or they would be withheld from every other answer.
NAME = ODD.translate(str.maketrans("xbЖλع中", "ycЮξب文"))
CONTROLS = "\x00\x1b"
TEXT_FIELDS = {
    (form.id, field.key)
    for form in every_form()
    if form.id.startswith("app-")
    for field in form.fields
    if not field.computed
    for each in field.asked_columns or [field]
    if each.type in ("text", "longtext")
}


class Typist:
    """`typed` holds the tag of each answer, by form and field."""

    def __init__(self, visitor, tablet):
        self.visitor, self.tablet, self.typed = visitor, tablet, {}

    def text(self, *where, room=200):
        tag = self.typed.setdefault(where, f"ж{len(self.typed):02}")
        return f"=1+{tag}{CONTROLS}{ODD}{MORE}"[:room]

    def answers(self, form, **fixed):
        fields = [definition(id).field(key) for id, key in sorted(TEXT_FIELDS) if id == form]
        asked = (each for each in fields if each.key not in fixed)
        odd = {it.key: self.text(form, it.key, room=it.max or 200) for it in asked}
        return odd | {key: value for key, value in fixed.items() if value is not None}

    def fill(self, path, form, **fixed):
        self.visitor.open(path) if path.startswith("/") else self.visitor.go(path)
        self.visitor.send(self.visitor.form(**self.answers(form, **fixed)), None)
        assert self.visitor.status == 200, (path, self.visitor.errors)

    def post(self, path, **fields):
        key = {"_key": f"{len(self.typed):032}"}
        self.visitor.go(path, None, method="POST", data=key | fields)
        assert self.visitor.status < 300, (path, self.visitor.text("body"))

    def id(self, kind):
        return self.tablet.ask(lambda state: state.find(kind))[0]["id"]


def type_everywhere(typist):
    visitor, fill, id = typist.visitor, typist.fill, typist.id
    sets = [each.value for each in definition("app-incident").field("sets").choices]
    fill("settings", "app-incident", sets=sets)
    fill("/me", "app-identity")
    fill("sectors/new", "app-sector", letter="A")
    visitor.go("periods/new").submit()
    fill("worksites/new", "app-worksite", position="43.6, 3.9")
    site = f"worksites/{id('worksite')}"
    fill(f"{site}/clearances/new", "app-clearance", letter="D")  # a team is typed until one exists
    fill("teams/new", "app-team", team_class="heavy", sector=id("sector"))
    _work(typist, site)
    _draw(typist, site)
    fill(f"worksites/{id('worksite')}/sites/new", "app-worksite")
    fill("worksites/new", "app-worksite")
    fill("log/new", "app-note")
    fill("requests/new", "app-request", quantity=1)
    fill("cos", "app-cos")
    tablets.enrol(typist.tablet.store)
    fill(f"tablets/{typist.tablet.folder.device}", "app-tablet")
    fill("api", "app-token")
    typist.token = visitor.page.select_one("#token")["value"]
    guest = joining.stranger(visitor.app).open("/join")
    guest.submit(**typist.answers("app-join", code=joining.invite(visitor, "leader")))
    visitor.app.config["PREFERRED_URL_SCHEME"] = "http"
    _disagree(typist)
    typist.post("radio", line="263 10-16", address=typist.text("radio", "detail"))
    typist.post("radio", line="263 10-17 " + typist.text("radio", "line"))
    for about in ("worksite", "sector"):
        _official(typist, visitor.go(f"reports/{about}/{id(about)}"))
    _official(typist, visitor.go(f"documents/msg-column-ambiance/edit?worksite={id('worksite')}"))
    fill("handovers/new", "app-handover")


def _work(typist, site):
    visitor = typist.visitor
    _official(typist, visitor.go(f"{site}/classify"), missing=3)
    visitor.go(f"{site}/assign").submit()
    typist.fill(f"{site}/locations/new", "app-location", live=2)
    visitor.submit("One extracted alive")
    name = typist.text("app-victim", "names", room=40).replace(ODD, NAME)
    typist.fill(f"victims/{typist.id('victim')}", "app-victim", names=name)


def _draw(typist, site):
    text = typist.text
    typist.post(f"{site}/photos", photo=(io.BytesIO(picture()), "<x-b>.jpg"))
    typist.fill(f"photos/{typist.id('photo')}", "app-photo")
    typist.visitor.go(site).submit("New sketch")
    sketch = f"sketches/{typist.id('sketch')}"
    typist.fill(f"{sketch}/edit", "app-sketch")
    words = re.sub("[\x00-\x1f]", "", text("sketch", "label", room=80))
    label = {"type": "text", "colour": "red", "points": [[500, 500]], "size": 30, "angle": 0}
    typist.post(
        f"{sketch}/shapes", **{"shape.11111111": json.dumps(label | {"z": 1, "text": words})}
    )
    place = typist.answers("app-tracing", geometry=json.dumps(point(3.9, 43.601)["geometry"]))
    typist.post("map/places/new/pma", **place)
    layer = text_of(point(3.901, 43.6, name=text("layer", "value"), **{text("layer", "key"): 1}))
    load(typist.tablet, layer, "layer", "<x-b>{{6*7}}.geojson")
    typist.post("files/import", file=(io.BytesIO(layer.encode()), "<x-b>{{6*7}}.geojson"))
    typist.upload = typist.visitor.path.rpartition("/")[2]


def _disagree(typist):
    """Two tablets rename the worksite at once."""
    one, site = typist.tablet, typist.id("worksite")
    with scene.second_tablet(one, one.folder.path.with_name("other")) as other:
        other.clock.now = one.clock.now
        for number, tablet in enumerate((one, other)):
            name = clean(typist.text("clash", number, room=80))
            tablet.do(worksites.change, site, {"name": name})
        scene.exchange(one, other)


def _official(typist, visitor, **more):
    boxes = visitor.page.select(".is-text input, .is-longtext textarea")
    odd = typist.text("official", visitor.path, room=40)
    visitor.submit(**{box["name"]: odd for box in boxes} | more)
