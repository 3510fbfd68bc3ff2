"""Setting up a stream's lines and markers, and showing a season's records on them."""
