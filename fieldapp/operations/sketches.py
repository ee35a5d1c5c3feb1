"""Worksite sketches. Each shape is a field of its own, so two people's strokes combine."""

import json

from fieldapp.doctrine import measures, sketch_figures, times
from fieldapp.doctrine.sketch import Scene, Shape, checked, refuse_too_many
from fieldapp.doctrine.sketch_figures import Figure
from fieldapp.doctrine.sketch_footprint import laid_out
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import clearances, layers, victims, work
from fieldapp.refusal import NotFound, Refusal

GRID, FOOTPRINT = "grid", "footprint"  # any other background is the id of a photo
SHAPE = "shape."


def of(state: State, worksite_id: str) -> list[Record]:
    """Oldest first. Each has `id`, `title` and `at`."""
    return [each for each in state.find("sketch", worksite=worksite_id) if not each.get("gone")]


def get(state: State, sketch_id: str) -> Record:
    sketch = state.get("sketch", sketch_id)
    if sketch.get("gone"):
        raise NotFound(_("This sketch was removed. Undo that in the log to get it back."))
    return sketch


def create(
    tx: Transaction, worksite_id: str, title: str | None = None, background: str | None = None
) -> str:
    """With no background named, it is the footprint if there is one."""
    worksite = tx.get("worksite", worksite_id)
    number = len(tx.find("sketch", worksite=worksite_id)) + 1
    title = title or _("Sketch %(number)s", number=number)
    fields = {"worksite": worksite_id, "title": title, **_backing(tx, worksite, background)}
    says = {"action": "sketch.started", "code": worksite["code"], "title": title}
    return str(tx.create("sketch", fields, says)["id"])


def change(tx: Transaction, sketch_id: str, changes: Values) -> None:
    """`changes`: title, background."""
    sketch = get(tx, sketch_id)
    fields = {"title": changes["title"]} if changes.get("title") else {}
    if "background" in changes:
        fields |= _backing(tx, tx.get("worksite", sketch["worksite"]), changes["background"])
    tx.update("sketch", sketch_id, fields, _says(tx, sketch | fields, "sketch.changed"))


def remove(tx: Transaction, sketch_id: str) -> None:
    says = _says(tx, get(tx, sketch_id), "sketch.removed")
    tx.update("sketch", sketch_id, {"gone": True}, says)


def draw(tx: Transaction, sketch_id: str, changes: object) -> None:
    """Add, replace or erase shapes. It says nothing in the log.

    A sketch removed meanwhile still takes them, since it may be brought back.
    """
    sketch, changed = tx.get("sketch", sketch_id), checked(changes)
    for shape in changed.values():
        if shape and "figure" in shape and not _is_known(tx, shape["figure"]):
            raise Refusal(_("That symbol or mark is not in this incident."))
    before = shapes(sketch)
    count = sum(map(bool, (before | changed).values()))
    if count > len(before):
        refuse_too_many(count)
    tx.update("sketch", sketch_id, {SHAPE + key: shape for key, shape in changed.items()})


def shapes(sketch: Record) -> dict[str, Shape]:
    drawn = {k.removeprefix(SHAPE): v for k, v in sketch.items() if k.startswith(SHAPE) and v}
    return dict(sorted(drawn.items(), key=lambda each: (each[1]["z"], each[0])))


def figures(state: State, worksite: Record) -> dict[str, Figure]:
    """What can be stamped on a worksite's sketches, as it stands now."""
    found = sketch_figures.symbols()
    for site in (worksite, *state.find("worksite", parent=worksite["id"])):
        prefix = "" if site is worksite else f"{site['code']} "
        for record, mark in victims.locations(state, site["id"]):
            name, arrow = f"{prefix}V{record['number']}", record.get("arrow")
            found[f"location:{record['id']}"] = sketch_figures.victim(name, mark, arrow)
        crews = work.crews(state, site)
        shown = [(name, job) for name, job in crews if not job.until] or crews[-1:]
        lines = [f"{name} · {_('ASR')} {job.level}" for name, job in shown]
        found[f"worksite:{site['id']}"] = sketch_figures.site(site["code"], lines)
        for each in clearances.of(state, site["id"]):
            found[f"clearance:{each['id']}"] = _diamond(state, each)
    return found


def scene(state: State, sketch: Record, now: int | None = None) -> Scene:
    """With `now`, the title block says when the counts were true."""
    worksite, incident = state.get("worksite", sketch["worksite"]), state.incident
    known, fixtures = figures(state, worksite), []
    if plan := sketch.get("footprint"):
        known["scale"] = sketch_figures.scale(plan["metres"], plan["bar"])
        stamp = {"type": "stamp", "angle": 0}
        fixtures = [
            stamp | {"figure": "north", "points": [[935, 75]], "size": 100},
            stamp | {"figure": "scale", "points": [[160, 965]], "size": plan["bar"]},
        ]
    photo = state.peek("photo", sketch.get("background"))
    started = times.show_time(sketch["at"], incident["timezone"])
    notes = [worksite.get("name"), worksite.get("address"), incident["name"]]
    notes.append(" · ".join(filter(None, (started, sketch["author"]))))
    if now is not None:
        notes.append(_("Counts as of %(time)s", time=times.show_time(now, incident["timezone"])))
    return Scene(
        title=sketch["title"],
        code=worksite["code"],
        notes=[each for each in notes if each],
        exercise=bool(incident.get("exercise")),
        shapes=shapes(sketch),
        figures=known,
        rings=plan["rings"] if plan else [],
        fixtures=fixtures,
        photo=state.blob(photo["content"]) if photo else None,
    )


def footprint(state: State, worksite: Record) -> Values | None:
    """Its outline, or else the smallest polygon of a reference layer that it stands in."""
    if worksite.get("outline") and (plan := laid_out(worksite["outline"])):
        return plan
    if not worksite.get("position"):
        return None
    around = [
        feature["geometry"]
        for layer in state.find("layer")
        for feature in json.loads(layers.geojson(state, layer))["features"]
        if feature.get("geometry") and measures.contains(feature["geometry"], worksite["position"])
    ]
    return laid_out(min(around, key=measures.area)) if around else None


def _diamond(state: State, mark: Record) -> Figure:
    figure = clearances.figure(state, mark)
    figure["name"] = " · ".join(filter(None, (figure["name"], mark.get("place"))))
    return sketch_figures.doubted(figure) if clearances.contradiction(state, mark) else figure


def _backing(state: State, worksite: Record, background: str | None) -> Values:
    """The footprint is copied, so that a later outline does not slide under the drawing."""
    plan = footprint(state, worksite) if background in (None, FOOTPRINT) else None
    if background == FOOTPRINT and not plan:
        raise Refusal(_("This worksite has no footprint. Draw it on the map."), "background")
    if background and background not in (GRID, FOOTPRINT):
        state.get("photo", background)
    return {"background": background or (FOOTPRINT if plan else GRID), "footprint": plan}


def _is_known(state: State, figure: str) -> bool:
    """A record undone since it was stamped still counts: it may be restored."""
    kind, _colon, record_id = figure.partition(":")
    if kind in ("location", "worksite", "clearance") and record_id.isascii():
        return state.peek(kind, record_id) is not None
    return figure in sketch_figures.SYMBOLS


def _says(state: State, sketch: Record, action: str) -> Values:
    code = state.get("worksite", sketch["worksite"])["code"]
    return {"action": action, "code": code, "title": sketch["title"]}
