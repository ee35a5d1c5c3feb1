import io
from dataclasses import replace

import pytest
from PIL import Image

from fieldapp.forms.catalogue import BadDefinition
from support.printouts import field, page_with, read, sheets

PICTURE = field("picture", "computed = true")


def plain(size, colour, kind="PNG", mode="RGB"):
    output = io.BytesIO()
    Image.new(mode, size, colour).save(output, kind)
    return output.getvalue()


def printed(page):
    return [each.image for sheet in read(page).pages for each in sheet.images]


def test_a_stored_picture_and_a_drawn_one_print_alike():
    red = plain((40, 30), "red")
    stored = replace(page_with(PICTURE, {"answer": {"blob": "abc"}}), blobs={"abc": red})
    for page in (stored, page_with(PICTURE, {"answer": {"png": red}})):
        [image] = printed(page)
        assert (image.size, image.getpixel((5, 5))) == ((40, 30), (255, 0, 0))


def test_what_is_transparent_prints_white():
    clear = plain((40, 30), (0, 0, 0, 0), mode="RGBA")
    [image] = printed(page_with(PICTURE, {"answer": {"png": clear}}))
    assert image.getpixel((5, 5)) == (255, 255, 255)


@pytest.mark.parametrize("top", ["", "landscape = true"])
@pytest.mark.parametrize("size", [(10, 3000), (3000, 10)])
def test_a_picture_of_any_shape_stays_on_one_sheet(size, top):
    tall = field("picture", "computed = true, max = 900")
    assert len(sheets(page_with(tall, {"answer": {"png": plain(size, "red")}}, top))) == 1


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ({"blob": "abc"}, "has not arrived yet"),
        ({"png": b"not a picture"}, "is damaged"),
        ({"png": plain((900, 900), "red", "JPEG")[:900]}, "is damaged"),
    ],
    ids=["absent", "no picture", "cut short"],
)
def test_a_picture_that_cannot_be_printed_says_why(value, words):
    assert words in sheets(page_with(PICTURE, {"answer": value}))[0]


def test_a_blank_form_has_a_grid_to_draw_in():
    [sheet] = read(page_with(PICTURE, {})).pages
    lines = [each for _operands, each in sheet.get_contents().operations if each == b"l"]
    assert len(lines) == 37 + 26  # 5 mm squares in 184 by 129 mm


def test_a_picture_is_never_typed():
    with pytest.raises(BadDefinition, match="a picture must be computed"):
        page_with(field("picture"), {})
