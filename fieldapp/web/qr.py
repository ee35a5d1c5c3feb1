"""QR codes for another device's camera."""

from markupsafe import Markup


def svg(text: str) -> Markup:
    """Inline, and black on white in either theme. The page gives the same thing in words."""
    import segno

    code = segno.make_qr(text, error="m")
    drawing = code.svg_inline(omitsize=True, light="#fff", svgclass="qr", lineclass=None)
    return Markup(drawing.replace("<svg ", '<svg aria-hidden="true" ', 1))
