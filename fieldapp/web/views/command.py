"""The Commandement tab: all sectors side by side."""

from flask import render_template
from flask.typing import ResponseReturnValue

from fieldapp.operations import overview
from fieldapp.web import current

pages = current.incident_pages("command")


@pages.get("/command")
def index() -> ResponseReturnValue:
    return render_template("command/index.html", columns=overview.columns(current.state()))
