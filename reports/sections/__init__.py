"""The parts of a season's report. Each is a function of a Subject, and yields nothing with no data."""
