"""One module per screen, each with a blueprint called `pages`."""
