"""Files in and out. Readers give features; `adders` turn features into records."""
