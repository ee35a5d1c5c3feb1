"""Outside any incident: starting or choosing one, and this browser's own settings."""

from dataclasses import replace

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.language import LANGUAGES
from fieldapp.operations import incidents
from fieldapp.web import access, current, saving, visitor

pages = Blueprint("home", __name__)
_SHORTCUTS = {"worksites": "worksites.index", "map": "map.index", "victims": "victims.index"}


@pages.get("/healthz")
def health() -> ResponseReturnValue:
    return {"status": "ok"}


@pages.get("/")
@pages.get("/<any(worksites, map, victims):tab>")
def shortcut(tab: str = "worksites") -> ResponseReturnValue:
    if incident_id := access.home_incident():
        return redirect(url_for(_SHORTCUTS[tab], incident=incident_id))
    return redirect(url_for(".index"))


@pages.route("/incidents", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    own, identity = incidents.form().fitted(without=["event_at"]), definition("app-identity")
    who_section = replace(identity.sections[0], title=identity.title)
    form = replace(own, sections=(*own.sections, who_section))

    def accept(sheet: Sheet) -> ResponseReturnValue:
        who = {field.key: sheet.values[field.key] for field in identity.fields}
        settings = {field.key: sheet.values[field.key] for field in own.fields}
        submission = replace(saving.submission(), author=visitor.author(who))
        incidents.start(current.folder(), submission, settings)
        return visitor.remember(redirect(url_for(".shortcut"), 303), **who)

    start = incidents.DEFAULTS | {"exercise": None} | visitor.identity()
    listing = incidents.listing(current.folder())
    return saving.ask(saving.sheet_of(form, start), accept, "home/index.html", listing=listing)


@pages.post("/incidents/demo")
def demo() -> ResponseReturnValue:
    from fieldapp.demo import create

    create(current.folder(), key=saving.key())
    return redirect(url_for(".shortcut"), 303)


@pages.post("/incidents/<incident_id>/open")
def choose(incident_id: str) -> ResponseReturnValue:
    current.folder().open(incident_id)
    current.folder().make_current(incident_id)
    return redirect(url_for("worksites.index", incident=incident_id), 303)


@pages.route("/me", methods=["GET", "POST"])
def me() -> ResponseReturnValue:
    back = current.local_address(request.args.get("back"), "/")
    sheet = saving.sheet_of(definition("app-identity"), visitor.identity())
    return saving.ask(
        sheet, lambda sheet: visitor.remember(redirect(back, 303), **sheet.values), back=back
    )


@pages.post("/me/<any(language, theme):setting>")
def prefer(setting: str) -> ResponseReturnValue:
    value = request.form.get("value")
    if value not in (LANGUAGES if setting == "language" else visitor.THEMES):
        abort(400)
    back = current.local_address(request.form.get("_back"), "/")
    return visitor.remember(redirect(back, 303), **{setting: value})
