"""Wall markings as square PNG pictures. Pillow loads on the first call."""

from functools import lru_cache

from fieldapp.doctrine.marking import Line, VictimMark, WorksiteMark


def victim_png(mark: VictimMark, arrow: str | None = None) -> bytes:
    return _victim_png(tuple(mark.lines), arrow)


@lru_cache(maxsize=64)  # most locations bear one of a few marks
def _victim_png(lines: tuple[Line, ...], arrow: str | None) -> bytes:
    from fieldapp.drawing import pen, victim

    return pen.png(lambda blank: victim.paint(blank, VictimMark(list(lines)), arrow))


def worksite_png(mark: WorksiteMark) -> bytes:
    from fieldapp.drawing import pen, worksite

    return pen.png(lambda blank: worksite.paint(blank, mark))
