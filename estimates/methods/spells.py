"""Spells of poor surveys: one or several in a row, in the middle of the season or at its end.

A dip in the catch may be a lull in the run. It is a poor spell only if the tags went missing too.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import pdtr

from estimates.methods.arrays import Array
from estimates.methods.carcasses import Carcasses
from estimates.methods.first_survey import doubt_about_first_survey
from estimates.methods.notices import Notice, listed
from estimates.methods.storms import poor_surveys, recaptures_against

_LONGEST = 12
_TROUGH = 2 / 3  # of the catch that the surveys on either side imply
_TROUGH_TAGS = 1 / 2
_TROUGH_BY_CHANCE = 0.01
# Every run falls away at its end, so a spell there needs stronger evidence.
_FALL = 1 / 3
_FALL_BY_CHANCE = 0.001
_RECOVERY = 3  # times an earlier catch of the spell


def poor_spells(data: Carcasses) -> Array:
    """Whether each survey is in one. The first never is, since it has no tags to find."""
    catch = (data.counts @ data.seen) * data.schedule.sampling
    poor = poor_surveys(data)
    for spell in _troughs(catch, data.schedule.times):
        poor[spell] |= _tags_went_missing(data, spell, _TROUGH_TAGS, _TROUGH_BY_CHANCE)
    for spell in _falls(catch):
        poor[spell] |= _tags_went_missing(data, spell, _FALL, _FALL_BY_CHANCE)
    return poor


def _troughs(catch: Array, times: Array) -> Iterator[slice]:
    """Each catch is well under the line, on a log scale, between the surveys on either side."""
    for length in range(1, min(_LONGEST, len(catch) - 2) + 1):
        catches, when = (sliding_window_view(each, length + 2) for each in (catch, times))
        along = (when - when[:, :1]) / (when[:, -1:] - when[:, :1])
        line = catches[:, :1] ** (1 - along) * catches[:, -1:] ** along
        for before in np.flatnonzero((catches < _TROUGH * line)[:, 1:-1].all(axis=1)):
            yield slice(before + 1, before + 1 + length)


def _falls(catch: Array) -> Iterator[slice]:
    """Every catch from some survey to the last is far under the one before, and none recovers."""
    for start in range(max(len(catch) - _LONGEST, 1), len(catch)):
        rest = catch[start:]
        recovers = rest > _RECOVERY * (np.minimum.accumulate(rest) + 1)
        if rest.max() < _FALL * catch[start - 1] and not recovers.any():
            yield slice(start, None)


def _tags_went_missing(data: Carcasses, spell: slice, share: float, chance: float) -> bool:
    found, expected = _tags_in(data, spell)
    return bool(
        found.sum() < share * expected.sum()
        and pdtr(found.sum(), expected.sum()) < chance
        and (found < expected + 1).all()
    )


def _tags_in(data: Carcasses, spell: slice | Array) -> tuple[Array, Array]:
    """The recaptures of each of its surveys, and those that the other surveys would predict."""
    others = np.ones(len(data.schedule), dtype=bool)
    others[spell] = False
    found, expected = recaptures_against(data, others, decaying=True)
    return found[spell], expected[spell]


def poor_survey_notices(data: Carcasses, poor: Array, effect: str, remedy: str) -> Iterator[Notice]:
    """`effect` is what the method makes of them. If none found anything, another notice says so."""
    findings = []
    if (poor & data.seen.any(axis=0)).any():
        found, expected = (each.sum() for each in _tags_in(data, poor))
        findings.append(
            f"The catch dropped in {listed('period', data.schedule.numbers[poor])}, and so did "
            f"recaptures ({found:,.0f}, where about {expected:,.0f} were due), as after a storm. "
            + effect
        )
        if poor[-1]:
            findings.append("No later survey shows how many fish were dying by then.")
    if doubt := doubt_about_first_survey(data):
        findings.append(doubt)
    if findings:
        check = "Check the conditions then, and that all the sheets are in."
        yield Notice("poor-survey", " ".join(findings), f"{check} {remedy}".strip())
