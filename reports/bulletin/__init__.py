"""The weekly bulletin: one or two pages on a season to date."""
