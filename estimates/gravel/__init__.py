"""Eggs and fry in the gravel: the water over them, and what becomes of each redd."""
