"""Merging worksites."""

from fieldapp.language import N_

SENTENCES = {
    "worksite.merged": N_("%(former)s merged into %(code)s."),
    "worksite.distinct": N_("%(code)s and %(other)s are different buildings."),
    "merged.location": N_("%(code)s: V%(was)s of the merged worksite becomes V%(number)s."),
    "merged.victim": N_(
        "%(code)s: victim no. %(was)s of the merged worksite becomes no. %(number)s."
    ),
}
