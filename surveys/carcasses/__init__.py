"""Carcass records: sightings of single fish, tallies, and the surveys that they belong to."""
