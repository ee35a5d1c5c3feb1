"""The one printer for every form. ReportLab loads on the first call."""

from fieldapp.forms.sheet import Page
from fieldapp.language import _
from fieldapp.refusal import Refusal


def render(*pages: Page) -> bytes:
    """One PDF, in the current language. Each form starts a sheet and numbers its own."""
    if not pages:
        raise Refusal(_("There is nothing to print."))
    from fieldapp.printing.document import write

    return write(pages)
