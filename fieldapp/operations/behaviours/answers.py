"""Saying the answers of the wildfire and column frames. Nothing is said for a blank."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fieldapp.doctrine import positions
from fieldapp.doctrine.speech import counted, filled, listed
from fieldapp.journal.entry import Values
from fieldapp.operations.behaviours import Context, frame_parts
from fieldapp.operations.behaviours.frame_parts import Noun
from fieldapp.operations.behaviours.frames_wording import of_place

# Means that only these frames ask for, and that their labels would say badly.
_COUNTED = {
    "canadair": Noun("Canadair", "Canadair"),
    "tracker": Noun("Tracker", "Tracker"),
    "dash": Noun("Dash", "Dash"),
    "cecl": Noun("CECL", feminine=True),
    "frequence_commandement": Noun("fréquence commandement", "fréquences commandement", True),
    "tactique_12": Noun("fréquence tactique 1/2", "fréquences tactiques 1/2", True),
    "tactique_34": Noun("fréquence tactique 3/4", "fréquences tactiques 3/4", True),
    "canal_air_sol": Noun("canal tactique air-sol", "canaux tactiques air-sol"),
}
_TICKED = {
    "canal_air_sol": "un canal tactique air-sol",
    "renforts_terrestres": "des renforts terrestres",
    "renforts_aeriens": "des renforts aériens",
    "pcc": "un PCC avec sa chaîne de commandement (2 FDF 3 et 2 FDF 4)",
    "societe_autoroute": "la société d’autoroute",
}


class Answers(NamedTuple):
    """A message's values, with the ways of saying them."""

    context: Context
    values: Values

    def say(self, template: str, *keys: str) -> str:
        return filled(template, *map(self.values.get, keys))

    def when(self, key: str, phrase: str) -> str:
        return phrase if self.values.get(key) else ""

    def ticks(self, template: str, key: str, said: Mapping[str, str] | None = None) -> str:
        return filled(template, listed(frame_parts.ticked(self.context, self.values, key, said)))

    def amount(self, template: str, key: str, one: str, many: str = "") -> str:
        return filled(template, frame_parts.amount(self.values.get(key), one, many or f"{one}s"))

    def takes_command(self) -> str:
        return self.when(
            "takes_command", "Je prends le COS" + self.say(", appellation {}", "cos_name")
        )

    def places(self) -> list[str]:
        return [
            self.say("Emplacement du point de transit : {}", "transit_point"),
            self.say("Emplacement du PCC : {}", "command_post"),
        ]

    def whereabouts(self) -> list[str]:
        """In DFCI, or in degrees where that grid does not reach."""
        point = self.values.get("position") or self.values.get("fire_position")
        place = positions.Position(*point) if point else None
        return [
            f"En {positions.dfci.write(place) or positions.decimal(place)}" if place else "",
            filled("Commune {}", of_place(self.values.get("commune"))),
        ]

    def asked(self, *keys: str) -> str:
        return listed(said for key in keys for said in self._means(key))

    def _means(self, key: str) -> Iterator[str]:
        given = self.values.get(key)
        if not isinstance(given, dict | list):
            yield from frame_parts.means(self.context, self.values, key)
            return
        field = self.context.form.field(key)
        for name in (each.value for each in field.rows or field.choices if each.value in given):
            one = {name: given[name]} if isinstance(given, dict) else [name]
            if isinstance(given, dict) and name in _COUNTED:
                yield counted(given[name]["count"] or None, *_COUNTED[name])
            elif name in _TICKED:
                yield _TICKED[name]
            else:
                yield from frame_parts.means(self.context, {key: one}, key)
