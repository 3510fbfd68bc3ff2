"""Scale ages, joined to their carcasses."""

import pandas as pd

from estimates.composition.fish import Frame
from surveys.ledgers.base import Values
from surveys.sheets.values import tag_key

SCALE_TARGET = 550  # samples a run: Bergman et al. (2012), chapter 4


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
