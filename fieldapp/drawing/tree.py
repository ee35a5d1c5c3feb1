"""A tree of boxes (see `doctrine.trees`) as a PNG picture. Pillow loads on the first call."""

import io

from fieldapp.doctrine.trees import Tree

_PORTRAIT = 1.17  # the room that an A4 sheet leaves
_INK, _LINK, _SHADE = "#111111", "#12529e", "#e8edf4"
_LONGEST = 6000  # pixels


def png(tree: Tree, shape: float = _PORTRAIT) -> bytes:
    """`shape` is the height of the frame that it will be shown in, over its width."""
    from PIL import Image, ImageDraw

    from fieldapp.drawing.tree_layout import font, lay_out

    layout = lay_out(tree, shape)
    scale = min(1, _LONGEST / layout.height)
    image = Image.new("RGB", (round(layout.width * scale), round(layout.height * scale)), "white")
    draw = ImageDraw.Draw(image)
    for line in layout.lines:
        draw.line([(x * scale, y * scale) for x, y in line], _LINK, 3)
    for *corners, is_leaf in layout.boxes:
        fill = "white" if is_leaf else _SHADE
        draw.rectangle([each * scale for each in corners], fill, _INK, 2)
    faces = {bold: font(bold, scale) for bold in (True, False)}
    for (x, y), text, role in layout.words:
        colour = _LINK if role == "link" else _INK
        draw.text((x * scale, y * scale), text, colour, faces[role != "text"])
    output = io.BytesIO()
    image.save(output, "PNG", compress_level=3)
    return output.getvalue()
