"""Copies of incidents: making them, rotating them, and restoring from them."""

from fieldapp.backups.keeper import copy_changed, failures, forget, last_copy, running
from fieldapp.backups.restoring import restore
from fieldapp.backups.writing import write

__all__ = ["copy_changed", "failures", "forget", "last_copy", "restore", "running", "write"]
