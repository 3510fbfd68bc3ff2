"""The words that people add to a report, and the revisions that carry them."""
