"""Putting a form's values under an incident's heading."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fieldapp.forms import pictures
from fieldapp.forms.definition import Definition
from fieldapp.forms.sheet import Page
from fieldapp.journal.state import State


def page_of(
    state: State, form: Definition, values: Mapping[str, Any], subject: str, notice: str = ""
) -> Page:
    incident = state.incident
    return Page(
        replace(form, sections=tuple(each for each in form.sections if not each.unprinted)),
        values,
        zone=incident["timezone"],
        subject=subject,
        incident=incident["name"],
        exercise=incident["exercise"],
        notice=notice,
        blobs=pictures.stored(form, values, state.blob),
    )
