"""Requests for means."""

from collections.abc import Sequence

from fieldapp.forms.definition import Definition
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.operations.subjects import Subject


def record(
    tx: Transaction, subject: Subject, form: Definition, keys: Sequence[str], issue: Record
) -> None:
    """Track what these fields of an issued document ask for."""
