"""A season's data for publication: CSV files, and one EML document that is made from them.

`catalogue` lists every column that may be published, and `privacy` says what becomes of its
values. `tables` writes the files, `about` and `coverage` describe the season, `eml` renders the
metadata, and `bundle` puts them in a zip.
"""
