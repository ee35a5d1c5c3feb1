"""The tablets that share this incident, and the ways to exchange with them."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import clocks, freshness, sectors, tablet_ranges, tablets
from fieldapp.web import current, saving

pages = current.incident_pages("tablets", "/tablets")


@pages.app_template_global()
def sector_freshness() -> dict[str, freshness.Fresh]:
    return freshness.by_scope(current.state(), current.folder().device, current.moment().now)


@pages.app_template_global()
def report_freshness(scope: str) -> str:
    moment = current.moment()
    lines = freshness.for_report(current.state(), scope, current.folder().device, moment.now)
    return freshness.report_text(lines, moment.zone)


@pages.get("")
def index() -> ResponseReturnValue:
    state, device, now = current.state(), current.folder().device, current.moment().now
    known = sorted(tablets.every(state), key=lambda it: (it.device != device, it.retired))
    return render_template(
        "tablets/index.html",
        tablets=known if any(it.device != device for it in known) else [],
        device=device,
        now=now,
        fresh=freshness.by_tablet(state, device, now),
        off=clocks.off(state),
        sectors=sectors.every(state),
        ranges=tablet_ranges.every(state),
        lost={lost for _kept, lost in tablet_ranges.overlaps(state)},
    )


@pages.route("/<device>", methods=["GET", "POST"])
def edit(device: str) -> ResponseReturnValue:
    state, back = current.state(), url_for(".index")
    record, name = state.get("tablet", tablets.record_id(device)), tablets.name_of(state, device)

    def save(tx: Transaction, sheet: Sheet) -> str:
        tablets.change(tx, device, sheet.changes)
        return back

    choices = sectors.choices(state)
    form = definition("app-tablet").fitted(
        choices={"sectors": choices}, without=() if choices else ("sectors",)
    )
    return saving.fill(form, record | {"name": name}, save, title=name, back=back, tab="command")


@pages.route("/<device>/numbers", methods=["GET", "POST"])
def numbers(device: str) -> ResponseReturnValue:
    state, back = current.state(), url_for(".index")
    state.get("tablet", tablets.record_id(device))
    name, held = tablets.name_of(state, device), tablet_ranges.usable(state, device)

    def save(tx: Transaction, sheet: Sheet) -> str:
        tablet_ranges.assign(tx, device, sheet.values["first"], sheet.values["last"], name)
        return back

    form, start = definition("app-tablet-range"), held[0]._asdict() if held else {}
    return saving.fill(form, start, save, subject=name, back=back, tab="command")


@pages.post("/<device>/service")
def service(device: str) -> ResponseReturnValue:
    retired = bool(request.form.get("retired"))
    return saving.tap(lambda tx: tablets.retire(tx, device, retired), url_for(".index"))


@pages.post("/<device>/clock")
def clock(device: str) -> ResponseReturnValue:
    current.state().get("tablet", tablets.record_id(device))
    name = tablets.name_of(current.state(), device)
    return saving.tap(lambda tx: clocks.acknowledge(tx, device, name), url_for(".index"))
