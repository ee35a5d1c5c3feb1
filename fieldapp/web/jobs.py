"""Long work done in the background, which a page follows and can cancel.

Jobs are held in memory: they outlive the page that started them, but not the server.
"""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from flask import Response, current_app, make_response, render_template, request

from fieldapp.journal.store import ReusedKey
from fieldapp.language import _, language, speaking
from fieldapp.refusal import NotFound, Refusal

RUNNING_LIMIT = 3
_KEPT = 20
_lock = threading.Lock()


class Cancelled(Exception):
    pass


@dataclass
class Job:
    id: str
    kind: str
    subject: Any  # what was asked, for the page to show or to try again
    state: Literal["running", "done", "refused", "cancelled"] = "running"
    done: int = 0
    total: int = 0  # 0 while it is unknown
    cancelling: bool = False
    result: Any = None
    message: str = ""  # why it was refused

    def progress(self, done: int, total: int) -> None:
        """The work calls this often. It raises once the job is cancelled, to unwind the work."""
        if self.cancelling:
            raise Cancelled
        self.done, self.total = done, total

    def cancel(self) -> None:
        self.cancelling = True


def start(key: str, kind: str, subject: object, work: Callable[[Job], object]) -> Job:
    """`work` runs outside the request. A form sent twice, with one `key`, starts one job."""
    with _lock:
        jobs = _jobs()
        if key in jobs:
            if (jobs[key].kind, jobs[key].subject) != (kind, subject):
                raise ReusedKey(_("This form was already sent. Send it again to start anew."))
            return jobs[key]
        ended = [job for job in jobs.values() if job.state != "running"]
        if len(jobs) - len(ended) >= RUNNING_LIMIT:
            raise Refusal(
                _("%(limit)s tasks are running. Wait for one, or cancel it.", limit=RUNNING_LIMIT)
            )
        for old in ended[:-_KEPT]:
            del jobs[old.id]
        job = jobs[key] = Job(key, kind, subject)
        threading.Thread(target=_run, args=(job, work, language()), daemon=True).start()
        return job


def find(job_id: str, *kinds: str) -> Job:
    job = _jobs().get(job_id)
    if job is None or job.kind not in kinds:
        raise NotFound(_("This task is no longer known: fieldapp may have been restarted."))
    return job


def recent(*kinds: str) -> list[Job]:
    """The latest first."""
    with _lock:
        return [job for job in reversed(_jobs().values()) if job.kind in kinds]


def page(job: Job, template: str, **context: Any) -> Response:
    """A job's page. While it runs, the page polls for its progress; then it is redrawn whole."""
    seen = replace(job)  # the work goes on while the page is drawn
    response = make_response(render_template(template, job=seen, **context))
    if seen.state != "running" and request.headers.get("HX-Trigger") == "job-progress":
        response.headers.update({"HX-Retarget": "main", "HX-Reselect": "main"})
    return response


def _jobs() -> dict[str, Job]:
    found: dict[str, Job] = current_app.extensions.setdefault("jobs", {})
    return found


def _run(job: Job, work: Callable[[Job], object], code: str) -> None:
    with speaking(code):
        try:
            job.result = work(job)
            job.state = "done"
        except Cancelled:
            job.state = "cancelled"
        except Refusal as refusal:
            job.message, job.state = refusal.message, "refused"
        except Exception:
            logging.getLogger(__name__).exception("A background job failed")
            job.message = _("fieldapp failed on this request. What was saved before is safe.")
            job.state = "refused"
