import io
import json

import pytest
from PIL import Image

from fieldapp.doctrine.photos import Photo
from fieldapp.journal.transaction import new_key
from fieldapp.operations import clearances, photos, sketches, worksites
from support import scene

LINE = {"type": "line", "colour": "red", "points": [[100, 125], [900, 125]], "z": 1}
STAMP = {
    "type": "stamp",
    "figure": "total",
    "points": [[500, 500]],
    "size": 200,
    "angle": 0,
    "z": 1,
}
TEXT = {"type": "text", "colour": "blue", "points": [[0, 0]], "size": 800, "angle": 45, "z": 2}
ONE, TWO = "1" * 8, "2" * 8


def send(visitor, shapes, key=None, path=None):
    fields = {f"shape.{name}": json.dumps(shape) for name, shape in shapes.items()}
    address = f"{path or visitor.path}/shapes"
    return visitor.client.post(address, data=fields | {"_key": key or new_key()})


def read(visitor):
    return visitor.client.get(f"{visitor.path}/shapes").json


def picture(visitor, name="thumbnail"):
    return Image.open(io.BytesIO(visitor.client.get(f"{visitor.path}/{name}.png").data))


def site_of(visitor):
    return visitor.path.rpartition("/")[2]


def test_a_stroke_sent_again_after_its_erasure_stays_erased(on_site):
    on_site.submit("New sketch")
    key = new_key()
    for shapes, sent_as in (
        ({ONE: LINE}, key),
        ({ONE: None, TWO: STAMP}, None),
        ({ONE: LINE}, key),
    ):
        assert send(on_site, shapes, sent_as).status_code == 204
    assert read(on_site)["shapes"] == {TWO: STAMP}


def test_a_bad_shape_is_refused_with_its_cause_and_nothing_of_it_is_kept(on_site):
    on_site.submit("New sketch")
    for bad, cause in [
        (LINE | {"points": [[0, 0], [1001, 0]]}, "x, y: 0…1000"),
        (LINE | {"points": [[0, 0], [float("nan"), 0]]}, "x, y: 0…1000"),
        (LINE | {"type": "free", "points": [[0, 0]] * 501}, "points: 2…500"),
        (LINE | {"colour": ["red"]}, "(colour)"),
        (LINE | {"onload": "x"}, "onload"),
        (TEXT | {"text": "a" * 81}, "1 to 80 characters"),
        (STAMP | {"figure": "location:" + "0" * 32}, "not in this incident"),
        ([], "(type)"),
    ]:
        answer = send(on_site, {ONE: LINE, TWO: bad})
        assert (answer.status_code, cause in answer.text) == (422, True), cause
    assert read(on_site)["shapes"] == {}


def test_a_full_sketch_refuses_more_but_can_be_erased(on_site):
    on_site.submit("New sketch")
    assert send(on_site, {f"{n:08x}": LINE for n in range(1000)}).status_code == 204
    assert "at most 1000 shapes" in send(on_site, {ONE: LINE}).text
    assert send(on_site, {"0" * 8: None, ONE: LINE}).status_code == 204


def test_a_removed_sketch_comes_back_with_its_name_and_late_strokes(on_site):
    name = "<x-bad>'\"{{6*7}}"
    on_site.submit("New sketch").follow("Back").submit("New sketch")
    path = on_site.follow("Title and background").submit(title=name).path
    assert on_site.submit("Remove this sketch").texts(".sketch-list span") == ["Sketch 1"]
    assert send(on_site, {ONE: LINE}, path=path).status_code == 204
    assert on_site.submit("Undo", "#toast").follow(name).title == name
    assert read(on_site)["shapes"] == {ONE: LINE}


def test_the_picture_shows_shapes_where_they_were_drawn(on_site):
    on_site.submit("New sketch")
    send(on_site, {ONE: LINE, TWO: STAMP})
    framed = picture(on_site, "sketch")
    assert framed.size == (1600, 1120)
    spots = [(500, 125), (440, 500), (510, 440)]  # the line; the symbol's dark and light quarters
    colours = [framed.getpixel((x * 1.12, y * 1.12)) for x, y in spots]
    assert colours == [(0xC0, 0x14, 0x2B), (0x11, 0x11, 0x11), (255, 255, 255)]
    assert send(on_site, {ONE: TEXT | {"text": "<b>{{6*7}} 中🚒" + "W" * 60}}).status_code == 204
    assert picture(on_site).size == (400, 400)


def test_a_v_at_the_edge_or_under_a_symbol_still_shows_the_new_count(on_site):
    on_site.follow("Mark victims").submit(live=2).submit("New sketch")
    [v] = [key for key, _figure in read(on_site)["figures"] if key.startswith("location:")]
    cover = {"figure": "light", "points": [[500, 900]], "size": 800, "z": 2}
    send(on_site, {ONE: STAMP | {"figure": v, "points": [[500, 1000]]}, TWO: STAMP | cover})
    before = picture(on_site)
    address = on_site.follow("Back").page.select_one(".sketch-list img")["src"]
    on_site.submit("One extracted alive").submit()
    assert on_site.page.select_one(".sketch-list img")["src"] != address
    parts = dict(read(on_site.follow("Sketch 1"))["figures"])[v]["parts"]
    texts = [(each["text"], each["colour"]) for each in parts if "text" in each]
    assert texts == [("V1", "#111111"), ("L-2", "#666666"), ("L-1", "#111111")]
    last_line = picture(on_site).crop((175, 375, 225, 400))
    assert last_line.convert("L").getextrema()[0] < 40
    assert last_line.tobytes() != before.crop((175, 375, 225, 400)).tobytes()


def test_a_clear_diamond_is_doubted_once_someone_is_found(on_site, tablet):
    site = site_of(on_site)
    mark = tablet.do(clearances.add, site, {"letter": "C", "team": "SGP-1"})
    on_site.submit("New sketch")

    def texts():
        return [each.get("text") for each in dict(read(on_site)["figures"])[stamp]["parts"]]

    stamp = f"clearance:{mark}"
    assert send(on_site, {ONE: STAMP | {"figure": stamp}}).status_code == 204
    assert "TO CHECK" not in texts()
    scene.location(tablet, site, live=1)
    assert {"C", "SGP-1", "TO CHECK"} <= set(texts())


def test_the_footprint_is_to_scale_and_does_not_follow_later_limits(on_site, tablet):
    def limits(east):  # on the equator, 0.0001° is 11.13 m eastwards and 11.06 m northwards
        ring = [[0, 0], [east, 0], [east, 0.0001], [0, 0.0001], [0, 0]]
        return {"type": "Polygon", "coordinates": [ring]}

    site = site_of(on_site)
    tablet.do(worksites.set_outline, site, limits(0.0002))
    on_site.submit("New sketch")
    tablet.do(worksites.set_outline, site, limits(0.0009))
    found = read(on_site)
    assert found["rings"][0][:3] == [[180, 659], [820, 659], [820, 341]]
    assert dict(found["figures"])["scale"]["name"] == "5 m"
    assert found["fixtures"][1]["size"] == pytest.approx(640 * 5 / 22.26, abs=1)
    on_site.follow("Title and background").submit(background="Grid")
    assert read(on_site)["rings"] == []


def test_a_photo_stays_under_its_sketch_once_removed(on_site, tablet):
    site, jpeg = site_of(on_site), io.BytesIO()
    Image.new("RGB", (80, 40), "black").save(jpeg, "JPEG")
    [photo] = tablet.do(photos.add, site, [Photo(jpeg.getvalue(), None, None)])
    fields = {"_key": new_key(), "worksite_id": site, "background": photo}
    on_site.go("sketches/new", method="POST", data=fields)
    tablet.do(photos.remove, photo)
    on_site.follow("Title and background").submit(title="North face")
    assert on_site.client.get(read(on_site)["photo"]).data == jpeg.getvalue()
    assert [picture(on_site).getpixel((200, y))[0] for y in (95, 105, 295, 305)] == [255, 0, 0, 255]


def test_strokes_from_two_tablets_combine(tablet, tmp_path):
    site = scene.worksite(tablet)
    sketch = tablet.do(sketches.create, site)
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        tablet.do(sketches.draw, sketch, {ONE: LINE})
        other.do(sketches.draw, sketch, {TWO: STAMP})
        scene.exchange(tablet, other)
        for each in (tablet, other):
            assert sketches.shapes(each.get("sketch", sketch)) == {ONE: LINE, TWO: STAMP}
