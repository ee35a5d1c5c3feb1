"""What a document is about: the incident, a sector, a worksite or a victim."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import sectors

KINDS = ("victim", "worksite", "sector")


class Subject(NamedTuple):
    kind: str = "incident"
    id: str = ""

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Subject":
        """From a record's fields, or from an address's query."""
        return next((cls(kind, values[kind]) for kind in KINDS if values.get(kind)), cls())

    @property
    def query(self) -> Values:
        return {self.kind: self.id} if self.id else {}

    @property
    def key(self) -> str:
        """The `subject` column of the records about it."""
        return self.id or "incident"

    def record(self, state: State) -> Record:
        return state.get(self.kind, self.id) if self.id else state.incident

    def fields(self, state: State) -> Values:
        """What ties a record to it. A victim's documents are also their worksite's."""
        record = self.record(state)
        within = {"worksite": record["worksite"]} if self.kind == "victim" else {}
        return {"subject": self.key, **self.query, **within}

    def worksite(self, state: State) -> Record | None:
        worksite_id = self.fields(state).get("worksite")
        return state.get("worksite", worksite_id) if worksite_id else None

    def sector(self, state: State) -> Record | None:
        """Itself, or the one that it lies in."""
        if self.kind == "sector":
            return self.record(state)
        return state.peek("sector", (self.worksite(state) or {}).get("sector"))

    def scope(self, state: State) -> str:
        """For the queries that take a sector's scope."""
        if self.kind == "incident":
            return sectors.WHOLE_INCIDENT
        return str((self.sector(state) or {}).get("id", sectors.NO_SECTOR))

    def label(self, state: State) -> str:
        """The same in every language, and with no name in it: `B-2`, `B-2 n° 3`, `A.1`, or none."""
        if self.kind == "sector":
            return sectors.label(self.record(state))
        code = (self.worksite(state) or {}).get("code", "")
        return f"{code} n° {self.record(state)['number']}" if self.kind == "victim" else code

    def title(self, state: State) -> str:
        if self.kind == "victim":
            number = _("Victim no. %(number)s", number=self.record(state)["number"])
            return f"{(self.worksite(state) or {})['code']} · {number}"
        if self.kind == "worksite":
            return self.label(state)
        return sectors.scope_title(state, self.scope(state))


INCIDENT = Subject()
