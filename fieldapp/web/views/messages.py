"""The Messages tab."""

from flask import render_template
from flask.typing import ResponseReturnValue

from fieldapp.web import current

pages = current.incident_pages("messages", "/messages")


@pages.get("")
def index() -> ResponseReturnValue:
    return render_template("messages/index.html")
