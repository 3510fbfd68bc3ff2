"""A season's results beside those of earlier years that cover the same water."""
