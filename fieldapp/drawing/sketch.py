"""Sketches as PNG pictures. Pillow loads on the first call."""

from fieldapp.doctrine.sketch import SIDE, Scene
from fieldapp.doctrine.sketch_figures import Figure


def png(scene: Scene, width: int = 1600, framed: bool = True) -> bytes:
    """Square; or, when framed, 10 by 7 with the title block and the legend at its side."""
    from fieldapp.drawing import sketch_canvas, sketch_sheet

    canvas = sketch_canvas.Canvas(width, sketch_sheet.FRAMED_WIDTH if framed else SIDE)
    sketch_sheet.paint(canvas, scene)
    if framed:
        sketch_sheet.paint_frame(canvas, scene)
    return canvas.png()


def figure_png(figure: Figure, width: int = 600) -> bytes:
    from fieldapp.drawing.pen import text_width
    from fieldapp.drawing.sketch_canvas import Canvas

    texts = (text_width(part["text"]) * part["size"] for part in figure["parts"] if "text" in part)
    canvas = Canvas(width, SIDE)
    canvas.figure(figure["parts"], (500, 470), min(780, 94_000 / max([1, *texts])))
    return canvas.png()
