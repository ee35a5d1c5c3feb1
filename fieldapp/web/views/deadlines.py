"""The messages that are owed: on every page, and as a list."""

from flask import render_template, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import deadlines as rules
from fieldapp.operations import deadlines
from fieldapp.operations.deadlines import Deadline, Outlook
from fieldapp.operations.subjects import Subject
from fieldapp.web import current
from fieldapp.web.listing import paged

pages = current.incident_pages("deadlines", "/deadlines")


@pages.app_context_processor
def _helpers() -> dict[str, object]:
    return {"deadline_rules": rules, "lateness": deadlines.lateness}


@pages.app_template_global()
def deadline_outlook() -> Outlook:
    return deadlines.outlook(current.state())


@pages.app_template_global()
def deadline_address(deadline: Deadline) -> str:
    return url_for("documents.show", ref=f"sd-{deadline.kind}", **deadline.subject.query)


@pages.app_template_global()
def sent_late(worksite_id: str = "") -> list[rules.Late]:
    subject = Subject.of({"worksite": worksite_id})
    return deadlines.sent_late(current.state(), subject)


@pages.get("")
def index() -> ResponseReturnValue:
    owed = deadline_outlook().owed
    return render_template(
        "deadlines/index.html", owed=paged(lambda offset, size: owed[offset : offset + size])
    )


@pages.get("/strip")
def strip() -> ResponseReturnValue:
    return render_template("deadlines/_strip.html")
