"""A drawn signature in a box."""

from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from fieldapp.doctrine import signatures

_WIDEST = 96


class Signature(NamedTuple):
    drawn: str  # empty leaves room to sign on paper
    room: float

    @property
    def height(self) -> float:
        return min(self.room, _WIDEST) * signatures.HEIGHT / signatures.WIDTH

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        scale, line = self.height / signatures.HEIGHT, canvas.beginPath()
        for stroke in signatures.strokes(self.drawn):
            points = [(left + x * scale, top - y * scale) for x, y in stroke]
            line.moveTo(*points[0])
            for point in points:
                line.lineTo(*point)
        if self.drawn:
            canvas.saveState()
            canvas.setStrokeColorRGB(0.05, 0.15, 0.5)
            canvas.setLineWidth(0.8)
            canvas.setLineCap(1)
            canvas.setLineJoin(1)
            canvas.drawPath(line)
            canvas.restoreState()
