"""Log lines of the orders."""

from fieldapp.language import N_

SENTENCES = {"radio.channel": N_("Command channel: %(channel)s.")}
