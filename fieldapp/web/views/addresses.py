"""Searching the address files, and the address nearest to a position."""

from flask import render_template, request
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import positions
from fieldapp.operations import addresses
from fieldapp.refusal import Refusal
from fieldapp.web import access, current

pages = current.incident_pages("addresses", "/addresses")


@pages.app_template_global()
def has_addresses() -> bool:
    return access.may("addresses.search") and addresses.exist(current.state())


@pages.get("")
def search() -> ResponseReturnValue:
    found = addresses.search(current.state(), request.args.get("text", ""))
    return render_template("addresses/_found.html", found=[(each, None) for each in found])


@pages.get("/nearest")
def nearest() -> ResponseReturnValue:
    try:
        position = positions.read_position(request.args.get("text", ""))
    except Refusal:
        return ""  # the position field says why
    found = addresses.nearest(current.state(), position)
    return render_template("addresses/_found.html", found=[found] if found else [])
