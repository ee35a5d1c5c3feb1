"""How hard to try: briefly by default, at full size with FIELDAPP_FAULTS=long."""

import os

LONG = os.environ.get("FIELDAPP_FAULTS") == "long"
SEED = int(os.environ.get("FIELDAPP_SEED", 1))
