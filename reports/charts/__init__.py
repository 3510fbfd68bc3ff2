"""Charts, as functions that draw on an Axes. Each has a table beside it on its page."""
