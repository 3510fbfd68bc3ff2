"""How results are shown: pages, charts and downloads."""
