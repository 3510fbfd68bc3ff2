"""The estimate under assumptions that the survey's design cannot test."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from estimates.methods.notices import EstimateError
from estimates.methods.results import WhatIf
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.smooth.likelihood import Assumptions

TAG_LOSS = 0.05
SHAPES = {"decay": 2.0, "scavenging": 0.7}  # of the Weibull stay
AGEING = {
    "decay": "Old carcasses fall apart faster",
    "scavenging": "Fresh carcasses go fastest, as to scavengers",
}
TWO_TAGS = "To measure tag loss, put two tags on each carcass, and record how many each recapture has left."
RELEASE = "To measure ageing, release recaptures instead of chopping them."


def size_of_ageing(shape: float) -> str:
    return f"at twice the age, {2 ** (shape - 1):.2g} times the risk of going"


def what_ifs(analysis: Analysis, estimate: float) -> tuple[WhatIf, ...]:
    """Each moves `estimate` in the proportion in which it moves the smooth model's."""
    rows = []
    for code, words, assumptions, remedy in _untested(analysis):
        try:
            ratio = analysis.refit(analysis.fit, assumptions).total / analysis.fit.total
        except EstimateError:
            rows.append(WhatIf(code, words, None, None, remedy))
        else:
            rows.append(WhatIf(code, words, estimate * ratio, ratio - 1, remedy))
    return tuple(rows)


def _untested(analysis: Analysis) -> Iterator[tuple[str, str, Assumptions, str]]:
    given = analysis.fit.expected.assumptions
    if analysis.tag_loss is None:
        words = f"{TAG_LOSS:.0%} of tags come off between surveys"
        yield "tag-loss", words, replace(given, tag_loss=float(-np.log1p(-TAG_LOSS))), TWO_TAGS
    if not analysis.can_test_age:
        for code, shape in SHAPES.items():
            words = f"{AGEING[code]} ({size_of_ageing(shape)})"
            yield code, words, replace(given, shape=shape), RELEASE
