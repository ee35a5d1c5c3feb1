"""Files that leave the tablet."""

from fieldapp.language import N_

SENTENCES = {"export.names": N_("Exported with victims’ names: %(file)s.")}
