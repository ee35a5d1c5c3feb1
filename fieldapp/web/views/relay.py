"""The standing relay of an incident: its card, its setting, and joining through one."""

import re
from dataclasses import replace

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.refusal import Refusal
from fieldapp.sync import keys, relay, relay_keeper, relay_setting
from fieldapp.sync.relay_setting import Setting
from fieldapp.web import current
from fieldapp.web.errors import status_of

pages = Blueprint("relay", __name__)


@pages.route("/i/<incident>/relay", methods=["GET", "POST"])
def setting() -> ResponseReturnValue:
    kept = relay_setting.load(current.folder(), g.incident_id)
    if request.method != "POST":
        return render_template(
            "relay/setting.html", kept=kept, address=kept.address if kept else ""
        )
    try:
        new = _typed()
        if kept and kept.servers == new.servers:
            stays = new if new.password or new.token or new.creds else kept
            new = replace(stays, ca=new.ca or kept.ca)
        relay_setting.save(current.folder(), g.incident_id, new)
    except Refusal as refusal:
        return _refused(refusal, kept=kept)
    return redirect(url_for("tablets.index", _anchor="relay"), 303)


@pages.post("/i/<incident>/relay/stop")
def stop() -> ResponseReturnValue:
    relay_setting.forget(current.folder(), g.incident_id)
    return redirect(url_for("tablets.index"), 303)


@pages.get("/i/<incident>/relay/status")
def status() -> str:
    return render_template("relay/_status.html", relay=relay_status())


@pages.route("/relay/join", methods=["GET", "POST"])
def join() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("relay/setting.html", joining=True)
    try:
        new = _typed()
        store = relay.join(current.folder(), keys.read(request.form.get("key", "")), new)
        relay_setting.save(current.folder(), store.path.stem, new)
    except Refusal as refusal:
        return _refused(refusal, joining=True)
    return redirect(url_for("tablets.index", incident=store.path.stem), 303)


@pages.app_template_global()
def relay_status() -> relay_keeper.Status | None:
    return relay_keeper.status(current.folder(), g.incident_id)


def _typed() -> Setting:
    given = {name: request.form.get(name, "") for name in ("user", "password", "token")}
    for name in ("creds", "ca"):
        if file := request.files.get(name):
            given[name] = relay_setting.text_of(file.read(), name)
    return relay.setting(request.form.get("address", ""), **given)


def _refused(refusal: Refusal, **context: object) -> ResponseReturnValue:
    address = re.sub(r"(^|(?<=//))((?!://).)*@", "", request.form.get("address", "")[:2000])
    page = render_template("relay/setting.html", refusal=refusal, address=address, **context)
    return page, status_of(refusal)
