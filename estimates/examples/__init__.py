"""Example seasons, in a program of their own."""
