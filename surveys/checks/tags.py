"""Checks on the tag itself."""

import re
from collections.abc import Iterator

from surveys.checks.findings import Finding, Fish, Protocol
from surveys.sheets.entries import CHOPPED, RECAPTURED, RELEASED, TAGGED, Entry
from surveys.sheets.problems import Problem
from surveys.sheets.values import tag_key

_LENGTH_TOLERANCE = 0.15

_LETTER_FOR_ZERO = re.compile(r"(?=.*\d)(?=.*O)[\dO]+|[A-Z]*\d+O[\dO]*", re.IGNORECASE)


def reused_tag(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    taggings = [entry for entry in fish.sightings if entry.action == TAGGED]
    if len(taggings) > 1:
        original, *others = sorted(
            taggings, key=lambda entry: entry.row is not None or not entry.stored
        )
        where = f"in row {original.row}" if original.row else f"in {original.place}"
        for entry in others:
            yield Finding(
                "reused-tag",
                entry,
                "tag",
                f"Tag {entry.tag} was already put on a fish, {where}.",
                True,
            )


def other_fish(sightings: list[Entry]) -> Iterator[Problem]:
    """Where rows say only “not chopped”, a reused tag would pass for a recapture."""
    if len(sightings) < 2:
        return
    first = min(sightings, key=lambda entry: entry.order)
    for entry in sightings:
        if entry is not first and RELEASED in (entry.action, first.action):
            sexes = {first.traits.sex, entry.traits.sex} - {""}
            a, b = first.traits.fork_length_mm, entry.traits.fork_length_mm
            differ = len(sexes) > 1 or (a and b and abs(a - b) > _LENGTH_TOLERANCE * a)
            if differ and (row := entry.row or first.row):
                message = (
                    f"Tag {entry.tag} has another sex or length in {entry.place} than in "
                    f"{first.place}. It was read as a recapture. Was the tag reused?"
                )
                yield Problem("another-fish", message, row, "tag")


def unknown_tag(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    """A measured fish may be chopped at first sight under a number of its own."""
    first = fish.first
    if _is_a_second_tag(fish, protocol):
        return
    measured = fish.traits.sex or fish.traits.fork_length_mm
    if first.tag and (first.action == RECAPTURED or (first.action == CHOPPED and not measured)):
        message = (
            f"{fish.name} was {first.action} in {first.place}, but there is no record of its "
            "tagging. It may be misread, or not uploaded yet."
        )
        yield Finding("unknown-tag", first, "tag", message)


def untraced_chop(sightings: list[Entry], protocol: Protocol) -> Iterator[Problem]:
    """Once stored, a measured chop passes for a first sighting, so its row is the last chance."""
    if not any(entry.says_recaptured for entry in sightings):
        return
    first = (fish := Fish.of(sightings)).first
    is_untraced = first.tag and first.says_recaptured and first.action == CHOPPED
    if is_untraced and not (_is_a_second_tag(fish, protocol) or any(unknown_tag(fish, protocol))):
        message = (
            "Its row says that it was recaptured, but there is no record of its tagging, so it "
            "counts as a new carcass. The tag may be misread, or not uploaded yet."
        )
        yield Problem("untraced-chop", message, first.row, "tag")


def _is_a_second_tag(fish: Fish, protocol: Protocol) -> bool:
    """Such a fish has lost its first tag, under which its tagging is recorded."""
    return fish.first.action != TAGGED and fish.first.key in protocol.second_tags


def reused_second_tag(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    first = fish.first
    is_its_own = fish.traits.second_tag and tag_key(fish.traits.second_tag) == first.key
    if first.action == TAGGED and first.key in protocol.second_tags and not is_its_own:
        message = (
            f"{fish.name} is also another fish's second tag. Its recaptures count as this fish's."
        )
        yield Finding("reused-second-tag", first, "tag", message)


def missing_second_tag(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    if _is_a_second_tag(fish, protocol):
        return
    if fish.traits.tags_left and not fish.traits.second_tag and fish.first.action != RECAPTURED:
        message = (
            f"{fish.name} has {fish.traits.tags_left} of two tags left, but no second tag is "
            "recorded for it. It tells nothing of tag loss until one is."
        )
        yield Finding("no-second-tag", fish.first, "tags_left", message)


def letter_for_zero(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    tag = fish.first.tag
    if not tag.isdigit() and _LETTER_FOR_ZERO.fullmatch(tag):
        meant = re.sub(r"^[Oo]+(?=\d)|(?<=\d)[Oo]+", lambda found: "0" * len(found[0]), tag)
        yield Finding(
            "letter-o", fish.first, "tag", f"{fish.name} has the letter O. Is it {meant}?"
        )
