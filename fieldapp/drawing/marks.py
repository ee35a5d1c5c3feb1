"""Wall markings as square PNG pictures. Pillow loads on the first call."""

from fieldapp.doctrine.marking import VictimMark, WorksiteMark


def victim_png(mark: VictimMark, arrow: str | None = None) -> bytes:
    from fieldapp.drawing import pen, victim

    return pen.png(lambda blank: victim.paint(blank, mark, arrow))


def worksite_png(mark: WorksiteMark) -> bytes:
    from fieldapp.drawing import pen, worksite

    return pen.png(lambda blank: worksite.paint(blank, mark))
