"""The water that a fire needs, by the sizing figures of the SAOIELC frame."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

THRESHOLD = 300  # m²
# Litres a minute for each square metre: under the threshold, then from it upwards. The frame
# leaves out 300 m² itself, which gets the higher rate. None is a case with no figure.
_RATES = {
    "ordinary": (2, 2),
    "high": (3, 3),
    "rc": (1, 2.5),
    "rp": (2, 3),
    "sprinklered": (None, 2),
    "hydrocarbon": (10, 10),
    "polar": (20, 20),
}
FOAM = ("hydrocarbon", "polar")
# Litres a minute that each delivers.
LDV_500 = 500
LDV_1000 = 1000
LCM = 4000  # one to a GLIF
GINC = 2000
GALIM_AT_1000_M = 6000
GALIM_AT_2000_M = 2000


class Sizing(NamedTuple):
    flow: int  # litres a minute
    foam: bool

    def needs(self, delivery: int) -> int:
        """How many lances or groups of this delivery. Part of one is a whole one."""
        return ceil(Fraction(self.flow, delivery))


def size(surface: float, fire_load: str) -> Sizing | None:
    """None where the frame gives no rate."""
    rate = _RATES[fire_load][surface >= THRESHOLD]
    if rate is None:
        return None
    return Sizing(ceil(Fraction(str(surface)) * Fraction(rate)), fire_load in FOAM)
