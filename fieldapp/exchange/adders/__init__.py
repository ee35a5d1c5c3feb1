"""Turning features into records, leaving alone what is already there."""
