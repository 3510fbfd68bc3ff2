"""Downloads of a season's records, made a piece at a time so that their size does not matter."""
