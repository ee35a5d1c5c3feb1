"""Places on the tactical map."""

from fieldapp.language import _
from fieldapp.operations.places import title
from fieldapp.operations.sentences import Sentence

SENTENCES: dict[str, Sentence] = {
    "place.added": lambda says, zone: _("Placed on the map: %(place)s.", place=title(says)),
    "place.changed": lambda says, zone: _("Changed on the map: %(place)s.", place=title(says)),
    "place.removed": lambda says, zone: _("Taken off the map: %(place)s.", place=title(says)),
}
