import io
from itertools import groupby

import pytest
from PIL import Image, ImageChops

from fieldapp.doctrine.marking import Line, VictimMark, WorksiteMark
from fieldapp.drawing import victim
from fieldapp.drawing.marks import victim_png, worksite_png
from fieldapp.drawing.pen import Pen

LEVELS = ("SGP-1 ASR 3 19 Oct", "FRA03 ASR 4 20 Oct")
WAYS = {"n": (0, -1), "ne": (1, -1), "e": (1, 0), "se": (1, 1)}
WAYS |= {"s": (0, 1), "sw": (-1, 1), "w": (-1, 0), "nw": (-1, -1)}


def opened(png):
    return Image.open(io.BytesIO(png))


def orange(png):
    red, _green, blue = opened(png).split()
    return ImageChops.subtract(red, blue).point(lambda value: 255 * (value > 120))


def black(png):
    return opened(png).getchannel("R").point(lambda value: 255 * (value < 40))


def inked(image):
    return ImageChops.invert(image).getbbox()


def runs(projection):
    """The (start, end) of each stretch that holds paint."""
    stretches = [list(run) for on, run in groupby(enumerate(projection), lambda p: p[1]) if on]
    return [(run[0][0], run[-1][0] + 1) for run in stretches]


def bands(mask):
    return runs(mask.getprojection()[1])


def pointing(arrow):
    """The head outweighs the shaft, and the wings stand ahead of the tail."""
    arrow = arrow.crop(arrow.getbbox())
    width, height = arrow.size

    def paint(*box):
        return arrow.crop(box).histogram()[255]

    across = paint(width - width // 2, 0, width, height) - paint(0, 0, width // 2, height)
    down = paint(0, height - height // 2, width, height) - paint(0, 0, width, height // 2)
    least = paint(0, 0, width, height) / 20
    return tuple((lean > least) - (lean < -least) for lean in (across, down))


def test_a_bare_v_is_two_arms_that_meet_and_no_text():
    png = victim_png(VictimMark())
    [(top, bottom)] = bands(orange(png))
    arms = [
        runs(orange(png).crop((0, y, 1000, y + 1)).getprojection()[0])
        for y in (top + 5, bottom - 5)
    ]
    assert [len(each) for each in arms] == [2, 1]
    assert black(png).getbbox() is None


def test_only_removed_lines_are_struck_and_only_standing_ones_are_black():
    png = victim_png(VictimMark([Line("L", 2, struck=True), Line("D", 1), Line("L", 1)]))
    v, strike = bands(orange(png))
    dead, live = bands(black(png))
    assert v < strike < dead < live
    assert strike[1] < dead[0]
    assert live[1] - live[0] > 100  # 10 px in a thumbnail


@pytest.mark.parametrize("arrow", WAYS)
def test_the_arrow_of_a_v_points_its_way(arrow):
    paint = orange(victim_png(VictimMark([Line("L", 1)]), arrow))
    left, right = min(runs(paint.getprojection()[0]), key=lambda run: run[1] - run[0])
    assert pointing(paint.crop((left, 0, right, 1000))) == WAYS[arrow]


@pytest.mark.parametrize("arrow", WAYS)
def test_the_arrow_of_a_box_points_its_way(arrow):
    paint = orange(worksite_png(WorksiteMark("A-1", arrow=arrow)))
    _box, (top, bottom) = bands(paint)
    assert pointing(paint.crop((0, top, 1000, bottom))) == WAYS[arrow]


def test_hazards_stand_above_the_box_and_the_category_below():
    png = worksite_png(WorksiteMark("B-2a", LEVELS, ("Gas",), "A"))
    [(top, bottom)] = bands(orange(png))
    hazard, code, first, second, letter = bands(black(png))
    assert hazard[1] < top < code[0] < first[0] < second[1] < bottom < letter[0]


@pytest.mark.parametrize("levels", [(), LEVELS])
def test_a_finished_worksite_is_crossed_under_its_code(levels):
    left = orange(worksite_png(WorksiteMark("B-2a", levels))).getbbox()[0]
    png = worksite_png(WorksiteMark("B-2a", levels, finished=True))
    [(top, bottom)] = bands(orange(png).crop((0, 0, left - 1, 1000)))
    code, *others = bands(black(png))
    assert code[1] < top
    assert all(bottom < start for start, _end in others)
    assert orange(png).crop((left - 20, top + 1, 1020 - left, bottom - 1)).getextrema()[0] == 255


@pytest.mark.parametrize(
    "mark",
    [
        WorksiteMark("A-FRA01-0056", LEVELS * 20, ("Gas leak in the cellar " * 12,), "F", "sw"),
        WorksiteMark("AA-FRA01-0056a", ("W" * 200,), ("W" * 200,), "A", "ne", finished=True),
        WorksiteMark("7", ("中 🚒\n\x00<b>", ""), ("\n", "\ud800"), arrow="up"),
    ],
)
def test_a_crowded_box_keeps_its_text_on_the_picture_and_off_the_frame(mark):
    png = worksite_png(mark)
    left, top, right, bottom = inked(opened(png))
    assert min(left, top, 1000 - right, 1000 - bottom) >= 10
    bare = orange(png).getbbox()
    frame_top, frame_bottom = bands(orange(png))[0]
    text = black(png).crop((0, frame_top, 1000, frame_bottom)).getbbox()
    assert bare[0] + 25 < text[0] < text[2] < bare[2] - 25


@pytest.mark.parametrize("count", [1, 6, 7, 60])
def test_many_lines_stay_on_the_picture(count):
    lines = [Line("L", 9999 - index, struck=index < count - 1) for index in range(count)]
    png = victim_png(VictimMark(lines), "w")
    left, top, right, bottom = inked(opened(png))
    assert min(left, top, 1000 - right, 1000 - bottom) >= 10
    assert len(bands(black(png))) == 1


@pytest.mark.parametrize("mode", ["RGB", "RGBA"])
def test_a_v_can_be_painted_on_part_of_another_picture(mode):
    sketch = Image.new(mode, (600, 400), "skyblue")
    before = sketch.convert("RGB")
    victim.paint(Pen(sketch, (300, 100), 120), VictimMark([Line("L", 2)]), "e")
    left, top, right, bottom = ImageChops.difference(sketch.convert("RGB"), before).getbbox()
    assert 300 <= left < 330 < 390 < right <= 420
    assert 100 <= top < 130 < 190 < bottom <= 220
