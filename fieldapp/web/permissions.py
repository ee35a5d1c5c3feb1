"""Who may use which route. Whatever is not declared here is for the tablet's own browser alone.

Each rank may do all that those below it may. A page that holds a form counts as writing.
"""

from enum import IntEnum

from werkzeug.routing import Rule


class Rank(IntEnum):
    STRANGER = 0
    DISPLAY = 1
    LEADER = 2
    CHIEF = 3
    COMMANDER = 4
    TABLET = 5


STRANGER, DISPLAY, LEADER, CHIEF, COMMANDER, TABLET = Rank

# The lowest rank that may (read, write), and the blueprints for which that holds.
_BLUEPRINTS = {
    (STRANGER, STRANGER): "joining",
    (STRANGER, TABLET): "feed worker",  # the feed asks for a token of its own
    (LEADER, LEADER): """aide classification clearances command deadlines documents log map
        map_print marking messages offline pack photos positions prints reports sketches statuses
        addresses belgian radio teams tracing victims work worksites""",
    (LEADER, CHIEF): "action_plan handover requests sectors settling",
    (LEADER, COMMANDER): "incident periods",
    (CHIEF, CHIEF): "merging packing",
    (CHIEF, COMMANDER): "tablets files",
    (COMMANDER, COMMANDER): "api bundles devices importing",
    (TABLET, TABLET): "backups basemaps ending fetching home link relay sharing",
}
# Exceptions. The display's line is all that it sees, and `nameless` screens each of those.
_ENDPOINTS = {
    STRANGER: """static home.health home.prefer sharing.trust sharing.certificate
        link.authority link.pair link.exchange""",  # the last two ask for a tablet's secret
    DISPLAY: """home.shortcut incident.index incident.unknown incident.version command.index
        deadlines.strip worksites.index map.index map.script map.picture map.outlines map.card
        basemaps.tile""",
    LEADER: "home.me requests.new",
    CHIEF: "statuses.command statuses.take tracing.sector_limits worksites.pin",
    COMMANDER: "requests.grant packing.start_with_names",
    TABLET: "bundles.join",
}
BLUEPRINTS = {name: ranks for ranks, names in _BLUEPRINTS.items() for name in names.split()}
ENDPOINTS = {name: rank for rank, names in _ENDPOINTS.items() for name in names.split()}


def needed(rule: Rule) -> Rank:
    read, write = BLUEPRINTS.get(rule.endpoint.partition(".")[0], (TABLET, TABLET))
    only_reads = rule.methods is not None and rule.methods <= {"GET", "HEAD", "OPTIONS"}
    return ENDPOINTS.get(rule.endpoint, read if only_reads else write)
