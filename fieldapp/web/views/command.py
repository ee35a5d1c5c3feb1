"""The Commandement tab: the whole incident at a glance."""

from flask import render_template, request
from flask.typing import ResponseReturnValue

from fieldapp.doctrine.deadlines import show_length
from fieldapp.operations import (
    command_chain,
    overview,
    periods,
    places,
    requests,
    rescue_chart,
)
from fieldapp.web import current
from fieldapp.web.views.deadlines import deadline_outlook

pages = current.incident_pages("command")
pages.add_app_template_filter(show_length, "elapsed")
_ROWS = 5  # of each list: what a wall screen holds


@pages.get("/command")
def index() -> ResponseReturnValue:
    state, now = current.state(), current.moment().now
    nameless = overview.nameless(state)
    asked = requests.outstanding(state)
    return render_template(
        "command/index.html",
        wall=bool(request.args.get("wall")),
        size=_ROWS,
        now=now,
        next_change=overview.next_change(state, deadline_outlook(), asked, now),
        origin=rescue_chart.origin(state),
        chart=rescue_chart.chart(state, now),
        period=periods.at(state, now),
        cos=command_chain.current(state),
        columns=overview.columns(state),
        trapped=overview.trapped(state, _ROWS),
        unattended=overview.unattended(state, _ROWS),
        hazardous=overview.hazardous(state, _ROWS),
        map_hazards=overview.map_hazards(state),
        free=overview.free_teams(state),
        due=overview.pressing_messages(deadline_outlook(), now),
        asked=overview.Capped(
            [each | {"details": nameless(each.get("details") or "")} for each in asked[:_ROWS]],
            len(asked),
        ),
        nameless=nameless,
        place_types=places.TYPES,
    )
