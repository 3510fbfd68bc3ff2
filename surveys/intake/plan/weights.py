"""How much rows in common must weigh, in the units of `Comparison.weight`, to mean something."""

LARGE_COUNT = 4  # one count of ten or more, which is the most that a row can weigh
WORTH_ASKING = 4  # two measured fish, or one large count. Less gets at most a warning
PROOF = 5  # enough to act on unasked: three measured fish, or a large count and one other
PROOF_UNDER_ONE_NAME = 4  # the file's name makes up the rest
MANY_ROWS = 12  # far more than two crews would share by chance
A_LONG_RUN = 40  # ten days of large counts, which no two ladders share
