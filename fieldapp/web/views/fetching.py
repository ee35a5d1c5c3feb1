"""Downloading an area as a basemap: the form, the estimate, then the transfer."""

from dataclasses import replace
from typing import Any, NamedTuple

from flask import Blueprint, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import measures, positions
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Definition
from fieldapp.forms.sheet import Sheet, Values
from fieldapp.language import _
from fieldapp.maps.basemaps import fetch, fetch_area, fetch_extent, fetch_remote
from fieldapp.refusal import Refusal
from fieldapp.web import current, jobs, saving

pages = Blueprint("fetching", __name__)
_KINDS = ("estimate", "fetch")


class Asked(NamedTuple):
    values: Values
    order: fetch.Order


def index() -> ResponseReturnValue:
    if "incident" not in g and request.method == "GET" and current.folder().current:
        return redirect(url_for(".index", incident=current.folder().current))

    def accept(sheet: Sheet) -> ResponseReturnValue:
        order = _order(sheet.values)

        def estimate(job: jobs.Job) -> fetch.Estimate:
            with fetch.planned(order, job.progress) as cut:
                return fetch.estimate_of(cut)

        return _to(jobs.start(saving.key(), "estimate", Asked(sheet.values, order), estimate))

    running = [job for job in jobs.recent("fetch") if job.state == "running"]
    sheet = saving.sheet_of(_form(), _start())
    return saving.ask(sheet, accept, "fetching/index.html", running=running)


def show(job_id: str) -> ResponseReturnValue:
    job = jobs.find(job_id, *_KINDS)
    helpers = {"size": fetch.show_size, "distance": measures.show_distance}
    host = fetch_remote.host_of(job.subject.order.url)
    return jobs.page(job, "fetching/job.html", host=host, **helpers)


def download(job_id: str) -> ResponseReturnValue:
    asked, folder = jobs.find(job_id, *_KINDS).subject, current.folder()

    def work(job: jobs.Job) -> str:
        with fetch.planned(asked.order, job.progress) as cut:
            return fetch.download(folder, asked.order, cut, job.progress)

    same = (job for job in jobs.recent("fetch") if job.state == "running" and job.subject == asked)
    return _to(next(same, None) or jobs.start(saving.key(), "fetch", asked, work))


def cancel(job_id: str) -> ResponseReturnValue:
    job = jobs.find(job_id, *_KINDS)
    job.cancel()
    return _to(job)


# A basemap belongs to the tablet, so it can be fetched before any incident is started.
for _prefix in ("/i/<incident>/basemaps/fetch", "/basemaps/fetch"):
    pages.add_url_rule(_prefix, view_func=index, methods=["GET", "POST"])
    pages.add_url_rule(f"{_prefix}/<job_id>", view_func=show)
    pages.add_url_rule(f"{_prefix}/<job_id>/download", view_func=download, methods=["POST"])
    pages.add_url_rule(f"{_prefix}/<job_id>/cancel", view_func=cancel, methods=["POST"])


def _to(job: jobs.Job) -> ResponseReturnValue:
    return redirect(url_for(".show", job_id=job.id), 303)


def _form() -> Definition:
    """The position input brings the incident's map. Without one, the centre is plain text."""
    form = definition("app-fetch")
    if "incident" in g:
        return form
    first, *others = form.sections
    fields = (replace(f, type="text") if f.type == "position" else f for f in first.fields)
    return replace(form, sections=(replace(first, fields=tuple(fields)), *others))


def _start() -> dict[str, Any]:
    """What was last asked for, if the page is opened to change it; else the incident's area."""
    for job in jobs.recent(*_KINDS):
        if job.id == request.args.get("change"):
            centre = _centre(job.subject.values)
            typed = positions.decimal(centre) if centre and "incident" not in g else centre
            return {**job.subject.values, "centre": typed}
    if "incident" not in g:
        return {"radius": 5}
    middle, radius = fetch_extent.suggestion(current.state()) or (None, 5)
    return {"name": current.incident()["name"], "centre": middle, "radius": radius}


def _centre(values: Values) -> positions.Position | None:
    centre = values["centre"]
    if not isinstance(centre, str):
        return positions.Position(*centre) if centre else None
    try:
        return positions.read_position(centre)
    except Refusal as refusal:
        raise Refusal(refusal.message, "centre") from refusal


def _order(values: Values) -> fetch.Order:
    fetch_remote.host_of(values["url"])
    centre = _centre(values)
    if values["bbox"]:
        box = fetch_area.read_box(values["bbox"])
    elif not centre:
        raise Refusal(_("Give the centre of the area, or an exact box below."), "centre")
    elif not values["radius"]:
        raise Refusal(_("Give a radius of 1 km or more."), "radius")
    else:
        box = fetch_area.around(centre, values["radius"] * 1000)
    return fetch.Order(values["url"], box, values["max_zoom"], values["name"])
