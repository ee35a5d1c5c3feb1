"""Radio calls. Their free words stay in the radio log, where victims' names are withheld."""

from fieldapp.language import N_
from fieldapp.operations.sentences import Sentence

SENTENCES: dict[str, Sentence] = {
    "call.logged": N_("Radio call: %(gist)s."),
    "call.lifted": N_("Alert lifted: %(gist)s."),
}
