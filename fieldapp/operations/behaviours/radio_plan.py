"""The OCT: channels are typed once, kept on the sectors, and drawn as a diagram."""

from collections.abc import Iterator, Sequence

from fieldapp.doctrine import trees
from fieldapp.doctrine.trees import Tree, box
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import command_net, order_facts, sectors
from fieldapp.operations.behaviours import Behaviour, Context
from fieldapp.operations.teams import Standing

FORM = "sd-radio-plan"
_COLUMNS = ("chief", "channel")
_NAMED_TEAMS = 4  # in a box; the table lists them all


class RadioPlan(Behaviour):
    def prefill(self, context: Context) -> Values:
        commander = order_facts.commander(context.state, context.latest(FORM, "sd-initial-order"))
        return order_facts.repeated(context.latest()) | {"commander": commander}

    def computed(self, context: Context, values: Values) -> Values:
        every, channel = sectors.every(context.state), context.state.incident.get("channel")
        crews = order_facts.engaged(context.state, sectors.WHOLE_INCIDENT)
        tree = _tree(values | {"channel": channel}, every, crews)
        by_id = {each["id"]: each for each in every}
        return {
            "channel": channel,
            "sectors": command_net.rows(every, _COLUMNS),
            "units": [_unit(each.team, by_id.get(each.sector)) for each in crews],
            "diagram": {"tree": tree} if trees.is_drawable(tree) else None,
        }

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        return command_net.absorb(tx, changes, _COLUMNS)

    def warnings(self, context: Context, values: Values) -> list[str]:
        said = [] if values.get("channel") else [_("There is no command channel yet.")]
        silent = [sectors.label(s) for s in sectors.every(context.state) if not s.get("channel")]
        if silent:
            said.append(_("Sectors with no channel yet: %(list)s.", list=", ".join(silent)))
        if not values.get("diagram"):
            limit = trees.BOX_LIMIT
            said.append(_("Past %(limit)s boxes there is no diagram: use the tables.", limit=limit))
        return said


def _unit(team: Record, sector: Record | None) -> Values:
    row = {"team": team["name"], "leader": team.get("leader"), "strength": team.get("strength")}
    if sector:
        row |= {"sector": sectors.label(sector), "channel": sector.get("channel")}
    return {key: value for key, value in row.items() if value is not None}


def _tree(values: Values, every: Sequence[Record], crews: Sequence[Standing]) -> Tree:
    command = _on(values["channel"])
    children = [_sector(each, command, every, crews) for each in every if not each.get("parent")]
    if values.get("reception_chief") or values.get("reception_channel"):
        arrivals = box(_("Arriving units"), link=_on(values.get("reception_channel")))
        chief = values.get("reception_chief")
        children.append(box("PT / CRM", chief, link=command, children=[arrivals]))
    for row in values.get("links") or ():
        children.append(
            box(row.get("station", "?"), row.get("chief"), link=_on(row.get("channel")))
        )
    title = " · ".join(filter(None, ("COS", (values.get("post_level") or "").upper())))
    above = _on(values.get("codis_channel"))
    post = box(title, values.get("commander"), link=above, children=children)
    return box("CODIS", children=[post])


def _sector(sector: Record, link: str, every: Sequence[Record], crews: Sequence[Standing]) -> Tree:
    own = _on(sector.get("channel"))
    parts = [_sector(s, own, every, crews) for s in every if s.get("parent") == sector["id"]]
    names = [each.team["name"] for each in crews if each.sector == sector["id"]]
    if names or not parts:
        parts.append(box(*_teams(names), link=own))
    title = _("Sector %(name)s", name=sectors.title(sector))
    return box(title, sector.get("chief"), link=link, children=parts)


def _teams(names: Sequence[str]) -> Iterator[str]:
    yield _("Teams: %(count)s", count=len(names))
    yield from names[:_NAMED_TEAMS]
    if names[_NAMED_TEAMS:]:
        yield "…"


def _on(channel: str | None) -> str:
    """`12` reads “Channel 12”; words such as `DIR 612` stand alone."""
    if channel and not channel.isdigit():
        return channel
    return _("Channel %(channel)s", channel=channel or "?")


BEHAVIOURS = {FORM: RadioPlan()}
