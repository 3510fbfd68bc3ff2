"""How far to trust a carcass estimate: which method was taken, and what the data cannot test."""

from collections.abc import Iterator, Mapping
from typing import Any

from estimates.methods.registry import METHODS
from estimates.printing import WHAT_IF_NOTE, remedies_in_words, shares_in_words
from reports.document import Block, Heading, Table, Text, text_column, with_interval
from reports.sections.wording import ONLY, Of


def trust_blocks(result: Mapping[str, Any], of: Of = ONLY) -> Iterator[Block]:
    """A run from an earlier version has none of these."""
    if choice := result.get("choice"):
        yield Text(choice["reason"], cites=[of.key("both-estimates")])
        candidates = choice["candidates"]
        yield Table(
            of.title("Both estimates"),
            [text_column("Method"), *with_interval("Fish", level=result["level"])],
            [
                [METHODS[c["method"]].label, c["estimate"], c["lower"], c["upper"]]
                for c in candidates
            ],
            f"{METHODS[result['method']].label} is the one in use. The other is a comparison.",
            [n for n, row in enumerate(candidates) if row["method"] == result["method"]],
            key=of.key("both-estimates"),
            caption=of.caption("The two estimates between which the method was chosen"),
        ).without_empty_columns()
    if words := shares_in_words(result):
        yield Text(words)
    if what_if := result.get("what_if"):
        yield Text(_what_if_in_words([row["change"] for row in what_if]), cites=[of.key("what-if")])
        yield Table(
            of.title("What if"),
            [text_column("If"), Heading("Fish"), Heading("Change", "+%")],
            [[row["assumption"], row["estimate"], row["change"]] for row in what_if],
            WHAT_IF_NOTE,
            key=of.key("what-if"),
            caption=of.caption("The carcass estimate if each untestable assumption were to fail"),
        )
        yield Text(remedies_in_words(result))


def _what_if_in_words(changes: list[float | None]) -> str:
    opening = "Some assumptions cannot be tested with this survey's design."
    if not (known := [change for change in changes if change is not None]):
        return opening
    most = max(known, key=abs)
    way = "raise" if most > 0 else "lower"
    return (
        f"{opening} Of the failures tried, the worst would {way} the estimate by {abs(most):.0%}."
    )
