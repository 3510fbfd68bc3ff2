"""Checks on what was recorded of the fish."""

from collections.abc import Iterator

from surveys.checks.findings import Finding, Fish, Protocol


def implausible_length(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    length = fish.traits.fork_length_mm
    if length is not None and not protocol.shortest_mm <= length <= protocol.longest_mm:
        message = (
            f"{fish.name} is {length:g} mm long, outside the usual "
            f"{protocol.shortest_mm:g} to {protocol.longest_mm:g} mm."
        )
        yield Finding("implausible-length", fish.first, "fork_length_mm", message)


def spawn_status_on_male(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    if fish.traits.sex == "M" and fish.traits.spawn_status:
        message = f"{fish.name} is a male with a spawn status, which only females are given."
        yield Finding("male-spawn-status", fish.first, "spawn_status", message)


def missing_head_tag(fish: Fish, protocol: Protocol) -> Iterator[Finding]:
    traits = fish.traits
    if (
        protocol.collects_heads
        and traits.ad_clip == "yes"
        and not traits.head_tag
        and not fish.first.is_tally
    ):
        yield Finding(
            "no-head-tag", fish.first, "ad_clip", f"{fish.name} is ad-clipped, but has no head tag."
        )
