"""An offline field app for urban search and rescue."""
