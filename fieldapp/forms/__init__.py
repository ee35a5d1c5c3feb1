"""The form engine. Each form is a TOML file: definitions/<set>/<form>.toml."""
