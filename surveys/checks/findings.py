"""What a check is given, and what it gives back."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Self, TypeAlias

from surveys.sheets.entries import Entry, Traits, first_sighting


class Protocol(NamedTuple):
    shortest_mm: float
    longest_mm: float
    collects_heads: bool
    second_tags: frozenset[str] = frozenset()  # a fish may be recaptured under one of these keys


class Fish(NamedTuple):
    """A carcass with all its sightings in time order, or one tally."""

    sightings: list[Entry]
    first: Entry
    traits: Traits

    @classmethod
    def of(cls, sightings: list[Entry]) -> Self:
        """The tagging describes the fish. Later sightings fill blanks, but not its condition."""
        if len(sightings) == 1:
            return cls(sightings, sightings[0], sightings[0].traits)
        ordered = sorted(sightings, key=lambda entry: entry.order)
        first = first_sighting(ordered)
        traits = first.traits
        for entry in ordered:
            if entry.traits is not first.traits and any(entry.traits):
                traits = traits.filled_from(entry.traits._replace(condition=""))
        return cls(ordered, first, traits)

    @property
    def name(self) -> str:
        return (
            f"Tag {self.first.tag}" if self.first.tag else f"An untagged fish in {self.first.place}"
        )


class Finding(NamedTuple):
    """An error blocks the record. A warning goes to the review queue."""

    code: str
    entry: Entry
    column: str
    message: str
    is_error: bool = False


Check: TypeAlias = Callable[[Fish, Protocol], Iterator[Finding]]
