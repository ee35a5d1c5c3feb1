"""Use cases, which take a Transaction, and their queries, which take a State."""
