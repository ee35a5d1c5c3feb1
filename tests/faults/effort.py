"""How hard to try: briefly by default, at full size with FIELDAPP_FAULTS=long."""

import os

import pytest

LONG = os.environ.get("FIELDAPP_FAULTS") == "long"
SEED = int(os.environ.get("FIELDAPP_SEED", 1))
EXAMPLES = int(os.environ.get("FIELDAPP_EXAMPLES", 1000 if LONG else 25))
ONLY_LONG = pytest.mark.skipif(not LONG, reason="only with FIELDAPP_FAULTS=long")
