"""Files in and out. Readers give features; `records` turns features into records."""
