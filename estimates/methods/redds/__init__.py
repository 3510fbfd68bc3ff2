"""Redds through time: observer error, incubation and dewatering."""
