"""What templates can call."""

from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

from flask import Flask, Response, g, request
from jinja2.bccache import Bucket, FileSystemBytecodeCache

from fieldapp.doctrine import positions, signatures, times, triage, work
from fieldapp.forms.types import show
from fieldapp.journal.transaction import new_key
from fieldapp.language import catalogue, language
from fieldapp.maps.symbols import tone
from fieldapp.operations import amendments, classification, log, sectors, teams
from fieldapp.web import current, shortcuts, visitor


class _Compiled(FileSystemBytecodeCache):
    """Templates compiled by an earlier run. A full disk only means compiling them again."""

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def install(app: Flask) -> None:
    environment: Any = app.jinja_env
    with suppress(OSError, RuntimeError):  # no temporary folder of this user's own
        environment.bytecode_cache = _Compiled(pattern="fieldapp-%s.cache")
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.add_extension("jinja2.ext.i18n")
    environment.install_gettext_callables(
        lambda message: catalogue().gettext(message),
        lambda one, many, number: catalogue().ngettext(one, many, number),
        newstyle=True,
    )
    environment.filters.update(
        time=lambda at, zone=None: times.show_time(at, zone or current.moment().zone),
        clock=lambda at: times.show_clock(at, current.moment().zone),
        day=lambda at: times.show_day(at, current.moment().zone),
        position=lambda value: positions.decimal(positions.Position(*value)),
        signature_path=signatures.path,
        hazards=classification.hazards,
        sector_label=sectors.label,
        sector_title=sectors.title,
        tone=lambda letter: tone(letter, current.incident()["edition"]),
    )
    environment.globals.update(
        _=shortcuts.gettext,
        ngettext=shortcuts.ngettext,
        url_for=environment.url_for,
        language=language,
        visitor=visitor,
        current=current,
        new_key=new_key,
        here=here,
        just_done=_just_done,
        future_time=lambda: log.future_time(current.state(), current.moment().now),
        show=lambda field, value: show(field, value, current.moment().zone),
        EDITIONS=triage.EDITIONS,
        MEANINGS=triage.MEANINGS,
        STATES=work.STATES,
        TEAM_STATES=teams.SHOWN_STATES,
    )
    app.after_request(_keep_address_clean)


def here(**changes: object) -> str:
    """This page's address, with some of its query changed; None takes a part out."""
    query = request.args.to_dict() | {"done": None} | changes
    kept = {name: value for name, value in query.items() if value not in (None, "")}
    return f"{request.path}?{urlencode(kept)}" if kept else request.path


def _just_done() -> dict[str, Any] | None:
    """The action that led to this page, to confirm it and offer to undo it."""
    key = request.args.get("done")
    if not key or "state" not in g or request.method != "GET":
        return None
    lines = [line for line in log.lines_of(g.state, key) if not line["withdrawn"]]
    if not lines:
        return None
    text = " ".join(line["text"] for line in lines if not line["says"].get("minor"))
    return {"key": key, "text": text, "amendable": amendments.is_amendable(g.state, key)}


def _keep_address_clean(response: Response) -> Response:
    """A saved form gives way to its result in the history; a refused one stays where it is."""
    if current.htmx.boosted:
        arrived = request.method == "GET" and response.status_code == 200
        response.headers["HX-Replace-Url"] = here() if arrived else "false"
    return response
