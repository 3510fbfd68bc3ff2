"""A simulated true season, dealt into sheets as crews send them, for tests and a benchmark."""
