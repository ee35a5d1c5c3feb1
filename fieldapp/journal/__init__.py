"""The store: an append-only journal, and the state tables derived from it."""

import importlib
import sys

# sqlite-utils loads NumPy if it can, for column types that no table here has. That would add a
# tenth of a second to every command.
if "numpy" not in sys.modules:
    sys.modules["numpy"] = None  # type: ignore[assignment]
    try:
        importlib.import_module("sqlite_utils")
    finally:
        del sys.modules["numpy"]
