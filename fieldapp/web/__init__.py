"""The pages. Views hold no SQL and no rules: they call operations."""
