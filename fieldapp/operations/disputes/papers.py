"""Issued papers that share a number, or whose figures have changed. None is ever rewritten."""

from collections.abc import Iterator
from functools import partial

from fieldapp.journal.memory import remembered_rows
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import adapted
from fieldapp.operations.disputes import PAPER, Dispute, Link, Remedy, common, lateness, wording
from fieldapp.operations.subjects import Subject

_VERSION = "json_extract(data, '$.version')"
_TWINS = {
    "document": f"""SELECT group_concat(id) FROM documents WHERE NOT withdrawn
        GROUP BY form, worksite, sector, json_extract(data, '$.values.number'), {_VERSION}
        HAVING count(*) > 1""",
    "issue": f"""SELECT group_concat(id) FROM issues WHERE NOT withdrawn
        AND (subject, series, number) IN (SELECT subject, series, number FROM issues
            GROUP BY 1, 2, 3 HAVING count(*) > 1)
        GROUP BY subject, series, number, {_VERSION} HAVING count(*) > 1""",
    "handover": """SELECT group_concat(id) FROM handovers WHERE NOT withdrawn
        GROUP BY number HAVING count(*) > 1""",
}


def same_number(state: State) -> Iterator[Dispute]:
    accepted = common.accepted(state)
    for kind, query in _TWINS.items():
        for ids in (sorted(joined.split(",")) for (joined,) in remembered_rows(state, query)):
            if (key := f"numbers/{'/'.join(ids)}") in accepted:
                continue
            twins = sorted((state.get(kind, each) for each in ids), key=lambda each: each["at"])
            accept = partial(_accept, key=key, action="numbers", paper=twins[0])
            yield Dispute(
                key,
                _("Issued twice under one number: %(name)s", name=_name(state, twins[0])),
                [common.side(each, _title(state, each)) for each in twins],
                [Remedy("accept", _("Noted: keep both"), accept)],
                [
                    Link(
                        _("Open %(rank)s of %(all)s", rank=rank, all=len(twins)), *_page(kind, each)
                    )
                    for rank, each in enumerate(twins, 1)
                ],
                _("What was issued cannot change. Tell those who got them, and quote the time."),
                rank=PAPER,
            )


def outdated(state: State) -> Iterator[Dispute]:
    accepted = common.accepted(state)
    for document_id, change in sorted(lateness.changed(state).items()):
        if (key := f"outdated/{document_id}/{change}") not in accepted:
            document = state.get("document", document_id)
            accept = partial(_accept, key=key, action="outdated", paper=document)
            yield Dispute(
                key,
                _("A report is out of date: %(name)s", name=_name(state, document)),
                [common.side(document, _title(state, document))],
                [Remedy("accept", _("Leave it as issued"), accept)],
                [Link(_("Open it to correct it"), *_page("document", document))],
                _("Later entries have changed the figures of this period."),
                [document["worksite"]] if document.get("worksite") else [],
                PAPER,
            )


def _title(state: State, paper: Record) -> str:
    return str(adapted.of_record(state, paper).title) if "form" in paper else _("Handover")


def _subject(state: State, paper: Record) -> str:
    about = Subject.of(paper)
    record = state.peek(about.kind, about.id)
    return wording.subject(state, about.kind, record) if record else _("Whole incident")


def _number(paper: Record) -> int:
    return int(paper.get("number") or paper["values"]["number"])


def _name(state: State, paper: Record) -> str:
    return _("%(subject)s, no. %(number)s", subject=_subject(state, paper), number=_number(paper))


def _page(kind: str, paper: Record) -> tuple[str, dict[str, str]]:
    if kind == "issue":
        return "documents.show", {"ref": paper["draft"]}
    if kind == "handover":
        return "handover.show", {"brief_id": paper["id"]}
    return "reports.show", {"document_id": paper["id"]}


def _accept(tx: Transaction, key: str, action: str, paper: Record) -> None:
    common.say(tx, action, {"accepts": key}, name=_name(tx, paper))


FINDERS = [same_number, outdated]
