"""The store: an append-only journal, and the state tables derived from it."""
