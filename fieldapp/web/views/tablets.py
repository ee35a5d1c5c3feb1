"""The tablets that share this incident, and the ways to exchange with them."""

from flask import render_template
from flask.typing import ResponseReturnValue

from fieldapp.web import current

pages = current.incident_pages("tablets", "/tablets")


@pages.get("")
def index() -> ResponseReturnValue:
    return render_template("tablets/index.html")
