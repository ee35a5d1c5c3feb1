"""Answering every question of a form, each in a way that can be found again."""

import io
import re
from itertools import count

from pypdf import PdfReader

from support.visitor import named

# Markup, templates, formats and other alphabets, all of which the PDF's font can draw.
HOSTILE = "<x-bad>\"'{{6*7}}{#%s&lt;(\\Жλ"


class Answers:
    """`typed` holds what to send, by input name; `printed` what a PDF must then say."""

    def __init__(self, form, visitor):
        self.typed, self.printed = {}, []
        self._serial = count(1)
        inputs = {}
        for each in named(visitor.page):
            inputs.setdefault(each["name"], []).append(each)
        printed = (field for each in form.sections if not each.unprinted for field in each.fields)
        for field in printed:
            rows = [row.value for row in field.rows] or ["0"]
            cells = [(f"{field.key}.{row}.{c.key}", c) for row in rows for c in field.asked_columns]
            for name, spec in [] if field.computed else cells or [(field.key, field)]:
                if spec.type != "when" and (controls := inputs.get(name)):
                    self._answer(name, spec, controls, is_cell=bool(cells))
                else:
                    assert spec.type == "when", f"{form.id} has no input for {name}"

    def _answer(self, name, spec, controls, is_cell):
        serial = next(self._serial)
        if spec.type in ("choice", "choices"):
            options = [each for c in controls for each in c.select("option") or [c]]
            for option in [each for each in options if each["value"]][-1:]:
                label = option if option.name == "option" else option.parent.span
                self.typed[name] = option["value"]
                ticked = "☒" if 0 < len(spec.choices) <= 16 and not is_cell else ""
                self.printed.append(ticked + next(label.stripped_strings).partition(" · ")[0])
            return
        if spec.type in ("check", "yesno"):
            self.typed[name] = "yes"
            if not is_cell:
                tick = "☒" if spec.type == "check" else "☒ Oui"
                self.printed.append(f"{spec.label} {spec.help} {tick}")
            return
        if spec.type == "signature":  # a drawing, which has no text to find
            self.typed[name] = f"10,10 {serial % 600},150"
            return
        if name == "sectors.0.sector":  # it must name one
            self.typed[name] = "A"
            return
        number = min(spec.max or 9999, 100 + serial)
        self.typed[name], printed = {
            "count": (str(number), str(number)),
            "number": (f"{number - 1}.5", f"{number - 1},5"),
            "time": (
                f"2026-12-21T{10 + serial // 60 % 10}:{serial % 60:02}",
                f"21 déc. 2026 {10 + serial // 60 % 10}:{serial % 60:02}",
            ),
            "position": (f"43.{serial:06}, 3.900000", f"43.{serial:06}, 3.900000"),
        }.get(spec.type) or (f"Réf{serial}z{HOSTILE}"[: spec.max or None],) * 2
        self.printed.append(printed)


def squeezed(text):
    """Without its spaces, which a line break may have changed."""
    return re.sub(r"\s+", "", text)


def pdf_text(content):
    pages = PdfReader(io.BytesIO(content)).pages
    return " ".join(" ".join(page.extract_text().split()) for page in pages)
