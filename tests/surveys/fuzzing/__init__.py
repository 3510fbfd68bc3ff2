"""Seeded, generated input for the parsers. `FUZZ_TIMES=50` tries fifty times as many seeds."""
