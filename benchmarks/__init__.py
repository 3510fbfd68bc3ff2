"""`make benchmark`: the figures that the docs quote."""
