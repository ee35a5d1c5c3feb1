"""Sketches and rapid-clearance marks."""

from fieldapp.language import N_
from fieldapp.operations.sentences import Sentence

SENTENCES: dict[str, Sentence] = {
    "sketch.started": N_("%(code)s: sketch “%(title)s” started."),
    "sketch.changed": N_("%(code)s: title or background of sketch “%(title)s” changed."),
    "sketch.removed": N_("%(code)s: sketch “%(title)s” removed."),
    "clearance.added": N_("%(code)s: rapid-clearance mark %(letter)s by %(team)s."),
    "clearance.removed": N_("%(code)s: rapid-clearance mark %(letter)s removed."),
}
