import io
from itertools import combinations

import pytest
from PIL import Image

from fieldapp.doctrine.trees import box, is_drawable
from fieldapp.drawing import tree, tree_layout

HOSTILE = "<b>{{6*7}}</b>\x00\n" + "W" * 300


def chart(sectors, name="Secteur A · Vieille ville"):
    teams = box("Équipes : 2", "USAR 1, RECO 2", link="Canal 612")
    sector = box(name, "Cne Blanc", link="Canal 604", children=[teams])
    return box("CODIS", children=[box("COS", name, link=name, children=[sector] * sectors)])


@pytest.mark.parametrize("name", ["Secteur A · Vieille ville", HOSTILE], ids=["plain", "hostile"])
@pytest.mark.parametrize("sectors", [0, 1, 2, 5, 26])
def test_boxes_and_words_never_overlap_and_print_large_enough(sectors, name):
    layout = tree_layout.lay_out(chart(sectors, name), 215 / 184)
    assert len(layout.boxes) == 2 + 2 * sectors
    words = [
        (x, y, x + tree_layout.font(role != "text").getlength(text), y + tree_layout.SIZE)
        for (x, y), text, role in layout.words
    ]
    for a, b in (*combinations(layout.boxes, 2), *combinations(words, 2)):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    assert all(each[0] >= 0 and each[2] <= layout.width for each in (*words, *layout.boxes))
    points = tree_layout.SIZE * min(184 / layout.width, 215 / layout.height) * 72 / 25.4
    assert points >= 6


def test_the_largest_tree_is_drawn_and_a_larger_one_is_not_drawable():
    tall = box("Top", children=[box("Left", children=[box("x", "y")] * 197), box("Right")])
    assert is_drawable(tall)
    assert Image.open(io.BytesIO(tree.png(tall))).height <= 6000
    assert not is_drawable(box("Over", children=[tall]))
    assert not is_drawable({"lines": [1], "link": "", "children": []})
