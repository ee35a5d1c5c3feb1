"""Importing a file: choose it, review what was understood, then follow the work."""

from typing import NamedTuple

from flask import abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.exchange import importing, reviewing, uploads
from fieldapp.exchange.features import MEGABYTE_LIMIT, SIZE_LIMIT
from fieldapp.exchange.properties import as_text
from fieldapp.language import _
from fieldapp.operations import amendments, layers, sectors
from fieldapp.refusal import Refusal
from fieldapp.web import current, jobs, saving
from fieldapp.web.errors import status_of
from fieldapp.web.guards import FORM_LIMIT

pages = current.incident_pages("importing", "/files/import")
pages.record_once(lambda setup: uploads.sweep(setup.app.extensions["folder"]))
pages.add_app_template_filter(reviewing.for_the_page)
_WITH_SECTOR = ("worksites", "sectors", "teams")


class Asked(NamedTuple):
    incident: str
    upload: uploads.Upload
    options: importing.Options


@pages.route("", methods=["GET", "POST"])
def upload() -> ResponseReturnValue:
    request.max_content_length = SIZE_LIMIT + FORM_LIMIT
    refusal = None
    if request.method == "POST":
        try:
            return redirect(url_for(".review", upload_id=_keep().id), 303)
        except Refusal as raised:
            refusal = raised
    page = render_template(
        "importing/upload.html",
        refusal=refusal,
        megabytes=MEGABYTE_LIMIT,
        waiting=uploads.waiting(current.folder(), g.incident_id),
        layers=current.state().find("layer"),
    )
    return page, status_of(refusal) if refusal else 200


@pages.route("/<upload_id>", methods=["GET", "POST"])
def review(upload_id: str) -> ResponseReturnValue:
    """The choices are in the address, so a reload or a refusal loses none."""
    for job in jobs.recent("import"):
        if (job.subject.incident, job.subject.upload.id) == (g.incident_id, upload_id) and (
            job.state == "running" or (job.state == "done" and job.id == request.form.get("_key"))
        ):
            return _to(job)
    file = uploads.find(current.folder(), g.incident_id, upload_id)
    if request.method == "POST":
        return _to(_start(Asked(g.incident_id, file, _options())))
    return render_template(
        "importing/review.html",
        file=file,
        review=reviewing.review(current.store(), file.content(), file.name, _options()),
        sectors={sectors.label(each): each for each in sectors.every(current.state())},
        next_letter=sectors.next_letter(current.state()),
        with_sector=_WITH_SECTOR,
        meanings=importing.meanings,
        as_text=as_text,
    )


@pages.post("/<upload_id>/abandon")
def abandon(upload_id: str) -> ResponseReturnValue:
    for each in uploads.waiting(current.folder(), g.incident_id):
        if each.id == upload_id:
            each.discard()
    return redirect(url_for(".upload"), 303)


@pages.route("/jobs/<job_id>", methods=["GET", "POST"])
def follow(job_id: str) -> ResponseReturnValue:
    """A POST cancels it."""
    job = jobs.find(job_id, "import")
    if job.subject.incident != g.incident_id:
        abort(404)
    if request.method == "POST":
        job.cancel()
        return _to(job)
    undone = job.state == "done" and bool(amendments.withdrawn_by(current.state(), job.id))
    return jobs.page(job, "importing/job.html", again=_address(job.subject), undone=undone)


@pages.post("/layers/<layer_id>/remove")
def remove_layer(layer_id: str) -> ResponseReturnValue:
    return saving.tap(lambda tx: layers.remove(tx, layer_id), url_for(".upload"))


def _keep() -> uploads.Upload:
    file = request.files.get("file")
    if not file:
        raise Refusal(_("Choose a file."))
    return uploads.keep(current.folder(), g.incident_id, file.filename or "", file.read())


def _start(asked: Asked) -> jobs.Job:
    store, submission, file = current.store(), saving.submission(), asked.upload

    def work(job: jobs.Job) -> importing.Outcome:
        outcome = importing.import_file(
            store, submission, file.content(), file.name, asked.options, job.progress
        )
        file.discard()
        return outcome

    return jobs.start(submission.key, "import", asked, work)


def _to(job: jobs.Job) -> ResponseReturnValue:
    return redirect(url_for(".follow", job_id=job.id), 303)


def _options() -> importing.Options:
    """A column's select holds nothing for the guess, or = and then the header, if any."""
    sent = request.form if request.method == "POST" else request.args
    kind, layer = sent.get("kind", ""), sent.get("layer", "")
    if sent.get("shown", layer) != layer:  # the other choices were about another layer
        return importing.Options("", layer=layer or None)
    picked = {
        meaning: sent.get(f"column.{meaning}") for meaning in importing.meanings(kind or "layer")
    }
    header, value = sent.get("filter.header"), sent.get("filter.value", "").strip()
    typed = [f"{header}={value}"] if header and value else []
    return importing.Options(
        kind,
        sector=(sent.get("sector") or None) if kind in _WITH_SECTOR else None,
        where=(*sent.getlist("where"), *typed),
        layer=layer or None,
        crs=sent.get("crs", "").strip() or None,
        columns={meaning: header[1:] for meaning, header in picked.items() if header},
        within=sent.get("within") or None,
    )


def _address(asked: Asked) -> str:
    """The review, with these choices."""
    options = asked.options
    query = {name: getattr(options, name) for name in ("kind", "sector", "layer", "crs", "within")}
    query |= {f"column.{meaning}": f"={header}" for meaning, header in options.columns.items()}
    return url_for(".review", upload_id=asked.upload.id, where=options.conditions, **query)
