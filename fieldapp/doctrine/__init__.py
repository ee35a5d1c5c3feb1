"""The rules of search and rescue, as pure functions."""
