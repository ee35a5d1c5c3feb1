"""The forms that are filled in on screens of their own."""

from fieldapp.operations.behaviours import Behaviour


class _FromWorksite(Behaviour):
    screen = "worksites.index"


class _SectorReport(Behaviour):
    screen = "reports.index"


class _Register(Behaviour):
    screen = "victims.index"


class _Log(Behaviour):
    screen = "log.index"


BEHAVIOURS = {
    "sd-classification": _FromWorksite(),
    "sd-sketch": _FromWorksite(),
    "sd-worksite-report": _FromWorksite(),
    "sd-sector-report": _SectorReport(),
    "sd-victim-register": _Register(),
    "sd-log": _Log(),
}
