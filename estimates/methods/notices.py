"""What a method says besides its number: warnings, and refusals."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

# A remedy refers to these methods in a sentence of its own, which their own results leave out.
AUTO_OR_SMOOTH = "the automatic choice or the smooth model"


@dataclass(frozen=True)
class Notice:
    """A finding in plain words. A "note" informs; a "warning" may change the number."""

    code: str
    message: str
    remedy: str = ""
    level: Literal["note", "warning"] = "warning"
    # Where it implies another figure: the share by which the fish that it concerns would change.
    # `bearings.py` says how each code bears on the figure.
    change: float | None = None


def without_referral(notice: Notice) -> Notice:
    """For someone who has already run auto or smooth."""
    sentences = re.split(r"(?<=\.) ", notice.remedy)
    return replace(notice, remedy=" ".join(s for s in sentences if AUTO_OR_SMOOTH not in s))


def warnings_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(notices, key=lambda notice: notice.level == "note"))


class EstimateError(ValueError):
    """The data or settings cannot support an estimate. The text is for a biologist."""

    def __init__(self, code: str, reason: str, remedy: str = "") -> None:
        super().__init__(f"{reason} {remedy}".strip())
        self.code = code
        self.reason = reason
        self.remedy = remedy


def listed(noun: str, items: Iterable[object], most: int = 20) -> str:
    """'tag 4', 'tags 4, 5 and 6', or the first few and a count of the rest."""
    names = [str(item) for item in items]
    if len(names) == 1:
        return f"{noun} {names[0]}"
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    plural = noun + ("es" if noun.endswith("ch") else "s")
    return f"{plural} {', '.join(names[:-1])} and {names[-1]}"


def few(phrases: Sequence[str], most: int = 4) -> str:
    """The first few, and a count of the rest. For phrases, which may have commas of their own."""
    rest = f"; and {len(phrases) - most:,} more" if len(phrases) > most else ""
    return "; ".join(phrases[:most]) + rest
