"""The page that stands in for the others when the server is out of reach.

It holds words and blank forms only. What it shows comes from the browser's pack and outbox.
"""

from typing import Any

from flask import render_template, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice, Definition, Field
from fieldapp.forms.sheet import Sheet
from fieldapp.forms.types import COUNT_LIMIT, LINE_LIMIT, NUMBER_LIMIT, TEXT_LIMIT
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import amendments, classification, log
from fieldapp.web import choices, current, saving, visitor

pages = current.incident_pages("offline")
_LIMITS = {"text": LINE_LIMIT, "longtext": TEXT_LIMIT, "count": COUNT_LIMIT, "number": NUMBER_LIMIT}


@pages.get("/offline")
def shell() -> ResponseReturnValue:
    forms = _forms()
    return render_template(
        "offline/shell.html",
        signed=visitor.signature() | {"unit": visitor.identity()["unit"]},
        sheets={name: Sheet(form, current.moment(), {}) for name, form in forms.items()},
        specs={
            name: [_spec(f) for f in form.fields if not f.computed] for name, form in forms.items()
        },
    )


@pages.post("/offline/withdraw/<submission>")
def withdraw(submission: str) -> ResponseReturnValue:
    """Undo an entry taken out of an outbox, in case it did arrive and only its reply was lost."""

    def act(tx: Transaction) -> None:
        if log.lines_of(tx, submission):
            amendments.undo(tx, submission)

    return saving.tap(act, url_for("worksites.index"))


def _forms() -> dict[str, Definition]:
    """By outbox kind. A blank choice is the pattern for the pack's sectors and teams."""
    pattern = [Choice("", "")]
    lists = {"arrow": choices.arrows(), "sector": pattern, "numbered_by": pattern}
    return {
        "worksite": definition("app-worksite").fitted(choices=lists),
        "classification": classification.form(current.state()),
        "location": definition("app-location").fitted(choices=lists),
        "mark": definition("app-mark"),
        "victim": definition("app-victim"),
        "note": definition("app-note"),
    }


def _spec(field: Field) -> dict[str, Any]:
    """What the browser needs to fill a field in and to check it."""
    return {
        "key": field.key,
        "type": field.type,
        "required": field.required,
        "limit": field.max or _LIMITS.get(field.type),
        "label": str(field.label),
        "choices": {choice.value: str(choice.label) for choice in field.choices},
        "rows": [row.value for row in field.rows],
        "columns": [_spec(column) for column in field.columns],
    }
