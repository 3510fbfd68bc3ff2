"""How much of a river a figure covers. Figures of unlike extent are never joined or compared."""

from dataclasses import dataclass

WHOLE_RIVER = "Whole river"
HATCHERY_ONLY = "Hatchery only"
LONGEST_NAME = 120
_MEANS_WHOLE = {
    "all",
    "whole",
    "entire",
    *(f"{how} {what}" for how in ("whole", "entire") for what in ("river", "stream", "creek")),
}


@dataclass(frozen=True)
class RiverExtent:
    """The whole river, or a named part. It `is_assumed` if nobody said, and the data do not."""

    name: str = WHOLE_RIVER
    is_assumed: bool = False

    @property
    def key(self) -> str:
        """What like extents share."""
        return self.name.casefold().removeprefix("the ")

    @property
    def is_whole(self) -> bool:
        return self.name == WHOLE_RIVER

    def is_like(self, other: "RiverExtent") -> bool:
        return self.key == other.key

    @property
    def in_words(self) -> str:
        """For the middle of a sentence. A part's name is quoted, since people write their own."""
        return "the whole river" if self.is_whole else f"“{self.name}”"

    def __str__(self) -> str:
        return f"{self.name} (assumed)" if self.is_assumed else self.name


# A figure that stands under a stream's name, with nothing against it, is taken for the stream's.
NOT_STATED = RiverExtent(is_assumed=True)


def extent_name(typed: str) -> str:
    """As it is stored: the whole river has one spelling. A blank stays blank."""
    name = " ".join(typed.split())
    return WHOLE_RIVER if name.casefold().removeprefix("the ") in _MEANS_WHOLE else name


def slot_of(stated: str) -> str:
    """A year has one figure for each slot. One that states no extent takes the whole river's."""
    return RiverExtent(stated or WHOLE_RIVER).key


def extent_of_history(
    stated: str, total: int | None, in_river: int | None, hatchery: int | None
) -> RiverExtent:
    if stated:
        return RiverExtent(stated)
    if total and hatchery == total and in_river is None:
        return RiverExtent(HATCHERY_ONLY)
    return NOT_STATED
