"""How a request becomes an action: a single tap, or a form filled in."""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from flask import redirect, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

from fieldapp.forms.definition import Definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.store import ReusedKey
from fieldapp.journal.transaction import Submission, Transaction, new_key
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.web import current, replay
from fieldapp.web.errors import status_of

Result = TypeVar("Result")


def key() -> str:
    """The idempotency key that the page put in this form."""
    sent = request.form.get("_key", "")
    if not re.fullmatch("[0-9a-f]{32}", sent):
        raise Refusal(_("This form arrived damaged. Open it again."))
    return sent


def submission(at: int | None = None, content: bytes = b"") -> Submission:
    """`at` is a time typed in the form. `content` is an uploaded file, part of what was asked."""
    at = replay.happened_at() if at is None else at
    return Submission(replay.author(), at, key(), replay.fingerprint(content))


def submit(action: Callable[[Transaction], Result], at: int | None = None) -> Result:
    if replay.is_reopening():
        raise Refusal(_("Check this entry, then save it again."))
    return current.store().submit(submission(at), action)


def done(address: str) -> Response:
    """Go to a page that confirms this request's action."""
    path, mark, anchor = address.partition("#")
    return redirect(f"{path}{'&' if '?' in path else '?'}done={key()}{mark}{anchor}", 303)


def tap(action: Callable[[Transaction], object], then: str) -> Response:
    """Do a one-tap action, and return to the page that it was tapped on."""
    submit(action)
    return done(current.local_address(request.form.get("_back"), then))


def sheet_of(form: Definition, start: Mapping[str, Any]) -> Sheet:
    return Sheet(form, current.moment(), start, request.form if request.method == "POST" else None)


def fill(
    form: Definition,
    start: Mapping[str, Any],
    save: Callable[[Transaction, Sheet], str],
    template: str = "forms/page.html",
    **context: Any,
) -> ResponseReturnValue:
    """Show a form, or save it in one action. `save` returns the address to go to."""

    def accept(sheet: Sheet) -> Response:
        return done(submit(lambda tx: save(tx, sheet), sheet.values.get("at")))

    return ask(sheet_of(form, start), accept, template, **context)


def ask(
    sheet: Sheet,
    accept: Callable[[Sheet], ResponseReturnValue],
    template: str = "forms/page.html",
    **context: Any,
) -> ResponseReturnValue:
    """Show a sheet; once it is posted and valid, hand it to `accept`.

    A refused sheet comes back as typed. It keeps its key, in case the refusal hid a success.
    """
    status, form_key = 200, request.form.get("_key", "")
    if request.method == "POST":
        status = 422
        try:
            if sheet.validate():
                return accept(sheet)
        except Refusal as refusal:
            sheet.refuse(refusal)
            status = status_of(refusal)
            form_key = "" if isinstance(refusal, ReusedKey) else form_key
        replay.explain(_problems_of(sheet))
    form_key = form_key if re.fullmatch("[0-9a-f]{32}", form_key) else new_key()
    context.setdefault("title", sheet.form.title)
    page = render_template(
        template, sheet=sheet, form_key=form_key, refused=status != 200, **context
    )
    return page, status


def _problems_of(sheet: Sheet) -> str:
    at_fields = [
        f"{field.label} – {message}"
        for field in sheet.form.fields
        for message in sheet.errors(field.key)
    ]
    return " ".join([*sheet.errors(""), *at_fields])
