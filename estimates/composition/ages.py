"""Scale ages, joined to their carcasses, and the fish of known age that test them."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from estimates.composition.fish import Frame
from estimates.composition.hatchery import Release
from surveys.ledgers.base import Values
from surveys.sheets.values import tag_key

SCALE_TARGET = 550  # samples a run: Bergman et al. (2012), chapter 4
_OLDEST = 9


class AgePair(NamedTuple):
    known: int
    read: int


def aged_fish(fish: Frame, readings: list[Values]) -> Frame:
    """A row for each readable scale. One with no carcass has only the lab's sex, and weight 1."""
    sampled = fish[fish["scale_sample"] != ""]
    carcasses = {tag_key(row.scale_sample): row for row in sampled.itertuples()}
    rows = []
    for reading in readings:
        if reading["age"] is not None:
            carcass = carcasses.get(tag_key(reading["scale_sample"]))
            sex, rate = (carcass.sex, carcass.rate) if carcass else ("", 1.0)
            rows.append((reading["age"], sex or reading["sex"], 1.0, rate, rate))
    return pd.DataFrame(rows, columns=["age", "sex", "count", "rate", "fish"])


def known_from_tests(tests: list[Values]) -> Counter[AgePair]:
    """From the lab's own table."""
    found = Counter[AgePair]()
    for row in tests:
        found[AgePair(row["known_age"], row["read_age"])] += row["scales"]
    return +found


def known_from_tags(
    tagged: Frame, readings: list[Values], releases: Mapping[str, Release], year: int
) -> Counter[AgePair]:
    """From carcasses with both a scale age and a tag. The true age is the year less the brood's."""
    ages = {tag_key(reading["scale_sample"]): reading["age"] for reading in readings}
    found = Counter[AgePair]()
    for sample, code in zip(tagged["scale_sample"], tagged["tag_code"], strict=True):
        read = ages.get(tag_key(sample)) if sample else None
        brood = releases[code].brood_year if code in releases else None
        if read and brood and 1 <= year - brood <= _OLDEST:
            found[AgePair(year - brood, read)] += 1
    return found
