"""The end of an incident."""

from fieldapp.language import N_

SENTENCES = {
    "incident.closed": N_("Incident closed."),
    "incident.reopened": N_("Incident reopened."),
    "incident.archived": N_("Archived without names."),
}
