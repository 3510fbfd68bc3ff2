"""What a season's second tags say, as the methods take it."""

from dataclasses import replace

import numpy as np

from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import Notice
from estimates.methods.tag_loss import TagChecks
from surveys.sheets.histories import Histories


def with_tag_checks(data: Carcasses, found: Histories) -> Carcasses:
    """A carcass's `tags_left` is as of its last recapture."""
    has_two = np.array([bool(traits.second_tag) for traits in found.traits], dtype=bool)
    rows = np.flatnonzero(has_two)
    rows = rows[np.count_nonzero(found.cells[rows], axis=1) > 1]
    if not len(rows):
        return data
    left = np.array([found.traits[row].tags_left for row in rows])
    counts, seen, times = found.counts[rows], found.cells[rows] > 0, data.schedule.times
    both, one, blank = (counts[left == value].sum() for value in ("both", "one", ""))
    # Crews who write down only the losses would otherwise seem to have lost every tag.
    if blank and not both:
        return replace(data, notices=(*data.notices, _unrecorded(blank, counts.sum(), False)))
    since = times[::-1][seen[:, ::-1].argmax(axis=1)] - times[seen.argmax(axis=1)]
    checks = TagChecks.count(since[left != ""], counts[left != ""], one)
    notices = [_unrecorded(blank, counts.sum(), True)] if blank else []
    return replace(data, tag_checks=checks, notices=(*data.notices, *notices))


def _unrecorded(blank: float, recaptured: float, is_estimated: bool) -> Notice:
    effect = (
        "Tag loss is from the rest, and is too high if the blanks mean that both were there."
        if is_estimated
        else "None is recorded as having both, so tag loss is not estimated."
    )
    return Notice(
        "tags-left-unrecorded",
        f"Of {recaptured:,.0f} recaptured carcasses with two tags, {blank:,.0f} have no record of "
        f"how many were left. {effect}",
        "Record both or one, under Tags left, at every recapture of such a carcass.",
        "note" if is_estimated and blank <= recaptured / 10 else "warning",
    )
