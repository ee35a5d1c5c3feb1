"""The page that stands in for the others when the server is out of reach.

It holds words and blank forms only. What it shows comes from the browser's pack and outbox.
"""

from typing import Any

from flask import render_template
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice, Definition, Field
from fieldapp.forms.sheet import Sheet
from fieldapp.forms.types import COUNT_LIMIT, LINE_LIMIT, NUMBER_LIMIT, TEXT_LIMIT
from fieldapp.operations import classification
from fieldapp.web import choices, current

pages = current.incident_pages("offline")
_LIMITS = {"text": LINE_LIMIT, "longtext": TEXT_LIMIT, "count": COUNT_LIMIT, "number": NUMBER_LIMIT}


@pages.get("/offline")
def shell() -> ResponseReturnValue:
    forms = _forms()
    return render_template(
        "offline/shell.html",
        sheets={name: Sheet(form, current.moment(), {}) for name, form in forms.items()},
        specs={
            name: [_spec(f) for f in form.fields if not f.computed] for name, form in forms.items()
        },
    )


def _forms() -> dict[str, Definition]:
    """By outbox kind. The one blank sector is a pattern for those of the pack."""
    lists = {"arrow": choices.arrows(), "sector": [Choice("", "")]}
    return {
        "worksite": definition("app-worksite").fitted(choices=lists, without=["numbered_by"]),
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
        "rows": [row.value for row in field.rows],
        "columns": [_spec(column) for column in field.columns],
    }
