"""The words with which people label a total or an average, in any kind of table."""

SUMS = frozenset(
    ("total", "totals", "subtotal", "subtotals", "grandtotal", "sum", "sums", "tot", "totl", "ttl",
     "cumulative", "ytd", "σ", "∑", "totale", "totales", "totaal", "totaux", "suma", "summe", "gesamt")
)  # fmt: skip
MEANS = frozenset(("average", "averages", "avg", "ave", "mean", "means", "promedio", "moyenne"))
