"""Figures across streams and years: the annual summary, trends, and GrandTab's layout."""
