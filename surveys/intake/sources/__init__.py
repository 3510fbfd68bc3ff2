"""A file of one table or of several, taken through stages 1 and 2 as a single `Source`.

`links` finds how the tables refer to one another, `joining` follows those links, `choosing` says
which tables hold records, and `overlaps` asks about any two that may hold the same ones.
"""
