"""Short codes that let people join one incident in one role. They end with the server."""

import math
import re
import secrets
import threading
from dataclasses import dataclass

from fieldapp.journal.store import Clock
from fieldapp.language import _
from fieldapp.refusal import Refusal

LIFETIME = 15 * 60
GUESSES, GUESS_WINDOW = 5, 60  # wrong codes from one address, and in how many seconds
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's base 32: eight of them are 40 bits
_LOOKALIKES = str.maketrans("OIL", "011")


@dataclass(frozen=True)
class Invitation:
    code: str
    incident: str
    role: str
    made: int

    @property
    def expires(self) -> int:
        return self.made + LIFETIME

    @property
    def shown(self) -> str:
        return f"{self.code[:4]}-{self.code[4:]}"


class Invitations:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._made: dict[tuple[str, str], Invitation] = {}
        self._misses: dict[str, list[float]] = {}
        self._lock = threading.RLock()

    def invite(self, incident: str, role: str) -> Invitation:
        """The role's code if it has one, so that a double tap does not change it."""
        with self._lock:
            if role not in self.open(incident):
                code = "".join(secrets.choice(_ALPHABET) for _place in range(8))
                self._made[incident, role] = Invitation(code, incident, role, int(self._clock()))
            return self._made[incident, role]

    def open(self, incident: str) -> dict[str, Invitation]:
        """By role."""
        return {each.role: each for each in self._valid() if each.incident == incident}

    def cancel(self, incident: str, role: str) -> None:
        with self._lock:
            self._made.pop((incident, role), None)

    def accept(self, typed: str, address: str) -> Invitation:
        """Wrong codes are counted by address, so a guesser holds up nobody else."""
        code = re.sub(r"[\s-]", "", typed).upper().translate(_LOOKALIKES).encode()
        with self._lock:
            self._check_pace(address)
            for each in self._valid():
                if secrets.compare_digest(each.code.encode(), code):
                    return each
            self._misses.setdefault(address, []).append(self._clock())
        raise Refusal(_("This code is wrong or has expired. Check it, or ask for another."), "code")

    def _valid(self) -> list[Invitation]:
        with self._lock:
            return [each for each in self._made.values() if 0 <= self._age(each.made) < LIFETIME]

    def _age(self, at: float) -> float:
        return self._clock() - at

    def _check_pace(self, address: str) -> None:
        self._misses = {
            guesser: recent
            for guesser, times in self._misses.items()
            if (recent := [at for at in times if 0 <= self._age(at) < GUESS_WINDOW])
        }
        misses = self._misses.get(address, [])
        if len(misses) >= GUESSES:
            wait = math.ceil(GUESS_WINDOW - self._age(misses[0]))
            raise Refusal(
                _("Too many wrong codes. Try again in %(seconds)s s.", seconds=wait), "code"
            )
