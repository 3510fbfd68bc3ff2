"""How far to trust a carcass estimate: which method was taken, and what the data cannot test."""

from collections.abc import Iterator, Mapping
from typing import Any

from estimates.methods.registry import METHODS
from estimates.printing import WHAT_IF_NOTE, remedies_in_words, shares_in_words
from reports.document import Block, Heading, Table, Text, text_column, with_interval


def trust_blocks(result: Mapping[str, Any], of: str = "") -> Iterator[Block]:
    """`of` follows each title. A run from an earlier version has none of these."""
    if choice := result.get("choice"):
        yield Text(choice["reason"])
        rows = [
            [METHODS[row["method"]].label, row["estimate"], row["lower"], row["upper"]]
            for row in choice["candidates"]
        ]
        taken = [
            n for n, row in enumerate(choice["candidates"]) if row["method"] == result["method"]
        ]
        headings = [text_column("Method"), *with_interval("Fish", level=result["level"])]
        note = f"{METHODS[result['method']].label} is the one in use. The other is a comparison."
        yield Table(f"Both estimates{of}", headings, rows, note, taken).without_empty_columns()
    if words := shares_in_words(result):
        yield Text(words)
    if what_if := result.get("what_if"):
        headings = [text_column("If"), Heading("Fish"), Heading("Change", "+%")]
        rows = [[row["assumption"], row["estimate"], row["change"]] for row in what_if]
        yield Table(f"What if{of}", headings, rows, WHAT_IF_NOTE)
        yield Text(remedies_in_words(result))
