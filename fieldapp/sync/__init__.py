"""Exchanging entries between tablets: by file, by local link and by relay."""
