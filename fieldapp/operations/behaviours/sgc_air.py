"""SGC 220, the air operations summary."""

from datetime import timedelta

from fieldapp.doctrine import geometry, times
from fieldapp.doctrine.daylight import daylight
from fieldapp.doctrine.positions import Position, angles
from fieldapp.forms.catalogue import definition
from fieldapp.forms.types import show
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.operations import places
from fieldapp.operations.behaviours import Context, sgc_status_facts
from fieldapp.operations.behaviours.sgc import SgcForm

_AIR_FUNCTIONS = ("air_air", "ground_air", "command")


class AirOperations(SgcForm):
    def prefill(self, context: Context) -> Values:
        position = context.filed("sgc-209").get("position")
        return super().prefill(context) | {
            "position": position or sgc_status_facts.centre(context.state)
        }

    def computed(self, context: Context, values: Values) -> Values:
        point, centre = values.get("position"), values.get("notam_position")
        return super().computed(context, values) | {
            "sun": point and _sun(context, Position(*point)),
            "helipads": "\n".join(_helipads(context)),
            "channels": _channels(context),
            "notam_latitude": centre and _minutes(centre[0], "NS"),
            "notam_longitude": centre and _minutes(centre[1], "EW"),
            "page": _("See the foot of the page"),
        }

    def warnings(self, context: Context, values: Values) -> list[str]:
        unplaced = _("Give the incident’s position, to get sunrise and sunset.")
        return super().warnings(context, values) + ([] if values.get("position") else [unplaced])


def _sun(context: Context, position: Position) -> list[Values]:
    """A row for each day that the period touches: a night shift needs the next sunrise."""
    instants = (context.span.start, context.span.end - 1) if context.period else (context.now,) * 2
    first, last = (times.local(at, context.zone) for at in instants)
    rows = []
    for later in range((last.date() - first.date()).days + 1):
        midday = first.replace(hour=12) + timedelta(days=later)
        light = daylight(position, midday.date(), context.zone)
        absent = _("None that day")
        if light.sunrise is None and light.sunset is None:
            absent = _("Polar day") if light.up_at_midday else _("Polar night")
        events = {"sunrise": light.sunrise, "sunset": light.sunset}
        rows.append(
            {"day": times.show_date(int(midday.timestamp()), context.zone)}
            | {k: times.show_clock(at, context.zone) if at else absent for k, at in events.items()}
        )
    return rows


def _helipads(context: Context) -> list[str]:
    return [
        f"{places.title(pad)} · "
        + angles.degrees_minutes(Position(*geometry.position(pad["geometry"])))
        for pad in places.every(context.state)
        if pad["type"] == "helipad"
    ]


def _channels(context: Context) -> list[Values]:
    """Listed apart from the grid, since 205 does not say whether a channel is AM or FM."""
    columns = definition("sgc-205").field("channels").columns
    function = next(column for column in columns if column.key == "function")
    return [
        {key: row[key] for key in ("channel", "frequency", "assignment") if row.get(key)}
        | {"function": show(function, row["function"], context.zone)}
        for row in context.filed("sgc-205").get("channels", ())
        if row.get("function") in _AIR_FUNCTIONS
    ]


def _minutes(angle: float, sides: str) -> str:
    degrees, rest = divmod(round(abs(angle) * 600_000), 600_000)
    return f"{degrees:02}-{rest / 10_000:07.4f} {sides[angle < 0]}"


BEHAVIOURS = {"sgc-220": AirOperations()}
