import random
import struct
import zlib

import pytest
from PIL import Image, ImageChops, ImageOps, ImageStat

from fieldapp.drawing import photos
from fieldapp.refusal import Refusal
from support.pictures import exif, opened, picture, saved

SANTIAGO = ("S", (33, 27, 0), "W", (70, 39, 36))


@pytest.mark.parametrize(
    ("name", "size", "position", "taken"),
    [
        ("landscape-orientation-1.jpg", (1800, 1200), None, None),
        ("landscape-orientation-6.jpg", (1800, 1200), None, None),
        ("pixel-gps.jpg", (1012, 759), [50.299603, 14.820294], "2018-07-25T16:34:23"),
        ("iphone4s-gps-orientation-6.jpg", (102, 205), [59.332547, 18.064942], ...),
        ("iphone7-gps.heic", (2048, 1536), [38.046642, 12.994411], "2019-10-20T18:34:30+02:00"),
    ],
)
def test_each_sample_gives_its_reading_and_keeps_no_exif(shared, name, size, position, taken):
    photo = photos.read((shared / "samples/photos" / name).read_bytes())
    assert (opened(photo.jpeg).format, opened(photo.jpeg).size) == ("JPEG", size)
    assert photo.position == (position and pytest.approx(position, abs=1e-6))
    assert taken in (..., photo.taken)
    assert not {"exif", "xmp", "comment"} & opened(photo.jpeg).info.keys()


def test_the_sideways_sample_comes_out_like_the_upright_one(shared):
    paths = sorted((shared / "samples/photos").glob("landscape-*"))
    upright, turned = opened(paths[0].read_bytes()), photos.read(paths[1].read_bytes())
    assert max(ImageStat.Stat(ImageChops.difference(upright, opened(turned.jpeg))).mean) < 8


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_orientation_is_turned_as_pillow_would(kind, orientation):
    image = Image.new("RGB", (64, 32), "white")
    image.paste("black", (0, 0, 16, 16))
    content = saved(image, kind, exif=exif(orientation))
    expected, kept = ImageOps.exif_transpose(opened(content)), opened(photos.read(content).jpeg)
    assert kept.size == expected.size
    assert max(ImageStat.Stat(ImageChops.difference(kept, expected)).mean) < 4


@pytest.mark.parametrize(
    ("content", "grey"),
    [
        (picture((0, 0, 0, 0), "PNG", mode="RGBA"), 255),
        (picture(0, "PNG", mode="P", transparency=0), 255),
        (picture(32896, "PNG", mode="I;16"), 128),
        (picture((0, 0, 0, 255), mode="CMYK"), 0),
        (picture(1, "PNG", mode="1"), 255),
        (picture("black", size=(9000, 1)), 0),
    ],
    ids=["transparent", "palette", "16 bits", "CMYK", "1 bit", "sliver"],
)
def test_unusual_pictures_keep_their_look(content, grey):
    assert opened(photos.read(content).jpeg).getpixel((0, 0)) == pytest.approx([grey] * 3, abs=2)


@pytest.mark.parametrize(
    ("gps", "position"),
    [
        (SANTIAGO, [-33.45, -70.66]),
        (("N", (0, 0, 0), "E", (0, 0, 0)), None),
        (("N", (95, 0, 0), "E", (3, 0, 0)), None),
        (("", (43, 0, 0), "", (3, 0, 0)), None),
        (SANTIAGO[:2], None),
    ],
)
def test_only_a_real_position_is_read(gps, position):
    photo = photos.read(picture(exif=exif(6, "0000:00:00 00:00:00", gps)))
    assert (photo.position, photo.taken, opened(photo.jpeg).size) == (position, None, (40, 60))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_broken_exif_never_costs_the_photo(kind):
    sound, dice = exif(6, "2026:12:21 10:00:00", SANTIAGO), random.Random(1)
    for place in range(6, len(sound)):
        for broken in (sound[:place], sound[:place] + dice.randbytes(2) + sound[place + 2 :]):
            assert sorted(opened(photos.read(picture(kind=kind, exif=broken)).jpeg).size) == [
                40,
                60,
            ]


def png_claiming(side):
    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0)
    small = picture(kind="PNG")
    return small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:]


@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a JPEG"),
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a JPEG"),
        (picture(kind="TIFF"), "not a JPEG"),
        (picture(size=(900, 900))[:2000], "cut short"),
        (png_claiming(9000), "80 million pixels"),
        (png_claiming(10_000), "80 million pixels"),
        (png_claiming(60_000), "80 million pixels"),
    ],
    ids=range(7),
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(Refusal, match=cause):
        photos.read(content)
