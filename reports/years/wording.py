"""Sentences that set this year's value among the earlier ones."""

from collections.abc import Mapping
from statistics import fmean

from reports.document import shown, years_in_words


def among_earlier(now: float, earlier: Mapping[int, float], kind: str, unit: str = "") -> str:
    """Such as “5.5%, against a mean of 8.3% in 2001–2016 (from 1.0% in 2009 to 22.1% in 2005)”."""

    def said(value: float) -> str:
        return f"{shown(value, kind)} {unit}".strip()

    if not earlier:
        return said(now)
    if len(earlier) == 1:
        ((year, value),) = earlier.items()
        return f"{said(now)}, against {said(value)} in {year}"
    least, most = (pick(earlier, key=earlier.__getitem__) for pick in (min, max))
    record = ""
    if now < earlier[least] or now > earlier[most]:
        record = f", the {'lowest' if now < earlier[least] else 'highest'} of these years"
    return (
        f"{said(now)}{record}, against a mean of {said(fmean(earlier.values()))} in "
        f"{years_in_words(earlier)} (from {said(earlier[least])} in {least} to "
        f"{said(earlier[most])} in {most})"
    )


def for_extent(sentence: str, covers: str) -> str:
    """So that a part of the river is never read as the whole."""
    return f"For {covers}, {sentence[0].lower()}{sentence[1:]}" if covers else sentence


def captioned_for(caption: str, covers: str) -> str:
    return f"{caption}, for {covers}" if covers else caption
