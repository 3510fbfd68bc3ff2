"""Checks on the order of a fish's sightings."""

from collections.abc import Iterator
from itertools import pairwise

from surveys.checks.findings import Finding, Fish, Protocol
from surveys.sheets.entries import CHOPPED


def seen_after_chop(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    chop = None
    for entry in fish.sightings:
        if chop is not None:
            message = (
                f"{fish.name} was seen in {entry.place}, after it was chopped in {chop.place}."
            )
            yield Finding("seen-after-chop", entry, "tag", message)
        elif entry.action == CHOPPED:
            chop = entry


def twice_in_period(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    for earlier, entry in pairwise(fish.sightings):
        if entry.place.period == earlier.place.period:
            message = f"{fish.name} was seen twice in period {entry.place.period}. Estimates count it once."
            yield Finding("twice-in-period", entry, "tag", message)


def before_tagging(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    for entry in fish.sightings[: fish.sightings.index(fish.first)]:
        message = f"{fish.name} was {entry.action} in {entry.place}, before its tagging in {fish.first.place}."
        yield Finding("recaptured-before-tagging", entry, "tag", message)
