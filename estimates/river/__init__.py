"""A season's recipe, applied to its records."""
