"""Files in and out."""

from flask import render_template, request
from flask.typing import ResponseReturnValue

from fieldapp.exchange import exporting, importing
from fieldapp.exchange.features import SIZE_LIMIT
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.web import current, downloads, saving
from fieldapp.web.guards import FORM_LIMIT

pages = current.incident_pages("files", "/files")


@pages.get("")
def index() -> ResponseReturnValue:
    return render_template("command/files.html")


@pages.route("/import", methods=["GET", "POST"])
def upload() -> ResponseReturnValue:
    request.max_content_length = SIZE_LIMIT + FORM_LIMIT

    def accept(sheet: Sheet) -> ResponseReturnValue:
        file = request.files.get("file")
        if not file:
            raise Refusal(_("Choose a file."))
        content, options = file.read(), importing.Options(**sheet.values)
        submission = saving.submission(content=content)
        outcome = importing.import_file(
            current.store(), submission, content, file.filename or "", options
        )
        return render_template("command/imported.html", outcome=outcome)

    sheet = saving.sheet_of(definition("app-import"), {"kind": "layer"})
    return saving.ask(sheet, accept, "command/import.html")


@pages.get("/<what>.geojson")
def export(what: str) -> ResponseReturnValue:
    content, name = exporting.write(current.state(), what), current.incident()["name"]
    return downloads.attachment(content, f"{name} {what}", "geojson", "application/geo+json")
