"""How long carcasses last, and how far they drift."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import ndtri

from estimates.composition.fish import Frame
from estimates.composition.shares import LEVEL, Figure, mean
from estimates.methods import cjs
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options


def survey_life(data: Carcasses, female: bool | None = None) -> Figure:
    """-1 / ln φ, in usual intervals, from the constant model. Days to recapture would be cut short."""
    if female is not None:
        data = replace(data, counts=data.counts * (data.traits["sex"] == female)).collapsed()
    try:
        result = cjs.run(data, Options("1", "1", replicates=0))
    except EstimateError:
        return Figure(0)
    assert result.model is not None
    survival = next(c for c in result.model.coefficients if c.part == "survival")
    size = round(result.recoveries.sum())
    if result.model.excluded or survival.se is None:
        return Figure(size)
    logits = survival.value + np.array([0, -1, 1]) * ndtri((1 + LEVEL) / 2) * survival.se
    return Figure(size, *(1 / np.log1p(np.exp(-logits))).tolist())


def drift(fish: Frame) -> Figure:
    """River miles downstream, from a fish's first sighting to its last."""
    return mean(fish.assign(fish=1.0, rate=1.0), fish["river_mile"] - fish["last_mile"])


def times_to_recapture(fish: Frame) -> tuple[Frame, str]:
    """Recaptured fish with the time `to_first` and `to_last` recapture, and its unit.

    That is days, of the fish whose sightings are dated, or periods if no fish's are.
    """
    found = fish[fish["recaptures"].notna()]
    dated = found[found[["date", "next_date", "last_date"]].notna().all(axis=1)]
    if dated.empty:
        first, last = (found[name] - found["period"] for name in ("next_period", "last_period"))
        return found.assign(to_first=first, to_last=last), "periods"
    tagged = pd.to_datetime(dated["date"])
    first, last = ((pd.to_datetime(dated[n]) - tagged).dt.days for n in ("next_date", "last_date"))
    return dated.assign(to_first=first, to_last=last), "days"
