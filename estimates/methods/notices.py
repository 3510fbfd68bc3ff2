"""What a method says besides its number: warnings, and refusals."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Notice:
    """A finding in plain words. A "note" informs; a "warning" may change the number."""

    code: str
    message: str
    remedy: str = ""
    level: Literal["note", "warning"] = "warning"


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
