"""The rules that a browser needs out of range, as tables worked out from the real ones."""

from itertools import product

from fieldapp.doctrine import marking, triage
from fieldapp.doctrine.headcount import STATED_COUNTS
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Definition, Field
from fieldapp.forms.types import COUNT_LIMIT, TYPES
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.operations import classification

FACTS = (*STATED_COUNTS, "voids", "level_needed", "duration")
_SMALL_FORMS = ("worksite", "location", "mark")


def tables(state: State) -> Values:
    form = classification.form(state)
    return {
        "effects": marking.EFFECTS,
        "sameLine": marking.SAME_LINE,
        "statedCounts": STATED_COUNTS,
        "triage": _triage(form, state.incident["edition"]),
        "forms": {
            "classification": _fields(form),
            **{name: _fields(definition(f"app-{name}")) for name in _SMALL_FORMS},
        },
    }


def _triage(form: Definition, edition: str) -> Values:
    """Every case, keyed by its answers joined with `|`. A count is blank, 0, or 1 for "some"."""
    asked = [field for field in form.fields if field.key in FACTS]
    keys = [field.key for field in asked]
    cases = {}
    for case in product(*map(_answers, asked)):
        category = classification.category_of(dict(zip(keys, case, strict=True)), edition)
        name = "|".join("" if answer is None else str(answer) for answer in case)
        cases[name] = {"letter": category.letter, "reason": triage.reason(category, edition)}
    return {"facts": keys, "cases": cases}


def _answers(field: Field) -> list[object]:
    return [None, *(choice.value for choice in field.choices)] if field.choices else [None, 0, 1]


def _fields(form: Definition) -> list[Values]:
    return [_field(field) for field in form.fields if not field.computed]


def _field(field: Field) -> Values:
    described: Values = {"key": field.key, "type": field.type, "required": field.required}
    if field.columns:
        rows = [row.value for row in field.rows]
        return described | {"rows": rows, "columns": [_field(each) for each in field.columns]}
    return described | {
        "ticks": TYPES[field.type].ticks,
        "max": field.max or (COUNT_LIMIT if field.type == "count" else None),
        "choices": [[choice.value, str(choice.label)] for choice in field.choices],
    }
