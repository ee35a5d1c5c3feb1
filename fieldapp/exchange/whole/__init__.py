"""What the exports of a whole incident are made of: the HTML map and the ZIP."""
