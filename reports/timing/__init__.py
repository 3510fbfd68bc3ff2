"""A season's running count by date, beside the earlier years of its stream, species and run."""
