"""What a row says of a victim."""

import re

from fieldapp.doctrine.text import fold, shortened
from fieldapp.doctrine.times import HOUR
from fieldapp.exchange import cells
from fieldapp.exchange.adders import coding
from fieldapp.exchange.batch import Batch
from fieldapp.exchange.features import Feature
from fieldapp.forms.catalogue import definition
from fieldapp.forms.types import LINE_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

_CHOICES = {
    "triage": {
        "UA": "urgenceabsolue uaurgenceabsolue immediate uaimmediate rouge red",
        "UR": "urgencerelative ururgencerelative delayed urdelayed jaune yellow",
        "IMP": "implique impliquee impimplique involved impinvolvedunhurt indemne unhurt",
        "DCD": "decede decedee dcddecede deceased dcddeceased dead mort morte noir black",
    },
    "sex": {"F": "femme feminin female woman fille", "M": "h homme masculin male man garcon"},
    "handed_to": {
        "family": "famille familleouhabitants familyorlocals",
        "ambulance": "vsav",
        "medical_team": "equipemedicale smur samu",
        "field_hospital": "hopitaldecampagne",
        "helicopter": "helicoptere helico",
        "hospital": "hopital",
        "mortuary": "depotmortuaire morgue",
        "other": "autre",
    },
}
_UNTRIAGED = ("non trie", "non triee", "untriaged", "none")
_HIGHEST_NUMBER = 999_999
_UNTIMED = N_("Dated as of this import, having a date but no time: no. %(features)s.")


class Rows:
    def __init__(self, tx: Transaction, batch: Batch) -> None:
        self._tx, self._batch = tx, batch
        self._zone = tx.incident["timezone"]
        self._worksites: dict[str, str] = {}

    def read(self, feature: Feature) -> Values:
        batch, form = self._batch, definition("app-victim")

        def text(meaning: str) -> str:
            return batch.described.text(feature, meaning) or ""

        if cells.count(text("people"), _("Number of people"), _HIGHEST_NUMBER) not in (None, 1):
            raise Refusal(
                _(
                    "A row is one person, but this one counts %(num)s. Give each a row.",
                    num=text("people"),
                )
            )
        triage = "" if fold(text("triage")) in _UNTRIAGED else text("triage")
        triage = cells.strict_choice(triage, form.field("triage").label, _CHOICES["triage"]) or ""
        age = "0" if re.fullmatch(r"([0-9]|1[01]) (mois|months?)", text("age")) else text("age")
        handed_to = cells.choice(text("handed_to"), _CHOICES["handed_to"])
        receiver = _joined(", ", "" if handed_to else text("handed_to"), text("receiver"))
        names = _joined(" ", text("names"), text("first_name"))
        found_at = self._time(feature, text("found_at"), text("day"), None)
        if text("day") and not found_at:
            batch.note(_UNTIMED, feature)
        values = {
            "worksite": self._worksite(text("worksite")),
            "number": cells.count(text("number"), _("Victim number"), _HIGHEST_NUMBER) or None,
            "names": batch.fitted(feature, names, LINE_LIMIT),
            "triage": triage.lower() or None,
            "sex": cells.strict_choice(text("sex"), form.field("sex").label, _CHOICES["sex"]),
            "age": cells.count(age, str(form.field("age").label), int(form.field("age").max or 0)),
            "sinus": batch.text(feature, "app-victim", "sinus"),
            "found_at": found_at,
            "pma_at": self._time(
                feature, text("pma_at"), "" if found_at else text("day"), found_at
            ),
            "handed_to": handed_to,
            "receiver": batch.fitted(feature, receiver, LINE_LIMIT),
        }
        return {key: value for key, value in values.items() if value is not None}

    def _worksite(self, text: str) -> str:
        if text not in self._worksites:
            code = cells.code_in(text)
            if not (found := code and coding.bearer(self._tx, code)):
                raise Refusal(
                    _(
                        "No worksite has the code “%(text)s”. Correct it, or create the worksite.",
                        text=shortened(text),
                    )
                )
            self._worksites[text] = found["id"]
        return self._worksites[text]

    def _time(self, feature: Feature, text: str, day: str, after: int | None) -> int | None:
        text, day = cells.in_figures(text), cells.in_figures(day)
        if cells.is_blank(text):
            text, day = day if re.search("[h:]", day) else "", ""
        if not text:
            return None
        if day and not cells.has_day(text):
            text = f"{re.split('[ T]', day)[0] if cells.has_day(day) else day} {text}"
        if not (cells.has_day(text) or after):
            self._batch.note(
                N_("A time with no date was put in the last 24 hours: no. %(features)s."), feature
            )
        at = cells.instant(text, self._zone, after + 23 * HOUR if after else self._tx.now)
        if at > self._tx.now + HOUR:
            raise Refusal(
                _("“%(text)s” is in the future. Dates are read day first.", text=shortened(text))
            )
        return at


def _joined(separator: str, *texts: str) -> str | None:
    return separator.join(filter(None, texts)) or None
