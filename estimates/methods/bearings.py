"""How each notice bears on the figure. Every code is in one of the two lists here."""

from enum import StrEnum
from typing import NamedTuple


class Lean(StrEnum):
    MINIMUM = "minimum"
    LOW = "low"
    HIGH = "high"
    UNSURE = "unsure"


class Bearing(NamedTuple):
    cause: str  # the first half of a sentence
    lean: Lean = Lean.UNSURE  # where the notice has no `change` to say
    # The figures in the message of a notice that was stored with no `change`.
    stored_as: str = ""
    superseded_by: str = ""  # a notice that measures the same thing better
    is_index: bool = False  # the count was never meant as the whole run, unless a step expands it
    is_certain: bool = False  # the figure cannot be right, however small the change


def _figure(name: str) -> str:
    return rf"(?P<{name}>\d+(?:,\d{{3}})*(?:\.\d+)?)"


_OTHER, _OWN, _EITHER, _MORE, _LESS, _MISSED = map(
    _figure, ("other", "own", "either", "more", "less", "missed")
)
_OUTSIDE = "run-outside-surveys"

BEARINGS = {
    # Carcasses
    "unmeasured-chops": Bearing(
        "Recovery depended on length, but many chopped carcasses were not measured",
        stored_as=f"nearer {_OTHER}",
    ),
    "run-not-spanned": Bearing(
        "The result depends on how the first and last surveys are counted",
        stored_as=f"sum gives {_EITHER} and the complete sum gives {_OTHER}",
    ),
    "methods-disagree": Bearing(
        "The smooth and Cormack-Jolly-Seber models disagree",
        stored_as=rf"estimate \({_EITHER}\).*Seber's \({_OTHER}\)",
    ),
    "parts-differ": Bearing(
        "The same carcasses give a different figure when they are estimated together",
        stored_as=f"come to {_OWN}.* than the {_OTHER}",
    ),
    "below-handled": Bearing(
        "More carcasses were handled than were estimated",
        Lean.MINIMUM,
        f"below the {_OTHER}",
        is_certain=True,
    ),
    _OUTSIDE: Bearing(
        "The surveys did not span the whole run", Lean.LOW, f"misses about {_MISSED}%"
    ),
    "late-start": Bearing(
        "The run was under way when the surveys began", Lean.LOW, superseded_by=_OUTSIDE
    ),
    "early-stop": Bearing(
        "Fish were still dying when the surveys ended", Lean.LOW, superseded_by=_OUTSIDE
    ),
    "one-sex": Bearing(
        "The sexed carcasses were all of one sex, and no step adds the other", Lean.LOW
    ),
    "few-recaptures": Bearing("Few tagged carcasses were recovered"),
    "none-missed": Bearing("No overlooked tag was ever found later", Lean.MINIMUM),
    "doubtful-model": Bearing("The chosen model failed the checks of a sound fit"),
    "poor-survey": Bearing("At least one survey found far fewer carcasses than were due"),
    "carcass-age": Bearing("Recovery changed with a carcass's age, which the model ignores"),
    "tag-loss": Bearing("Some tags came off, which the model ignores", Lean.HIGH),
    "periods-as-counted": Bearing(
        "Some periods had no recoveries to expand their counts", Lean.LOW
    ),
    "closed-population": Bearing("The method assumes that no carcass arrives or leaves", Lean.HIGH),
    "first-interval-repeated": Bearing("The first interval is counted twice", Lean.HIGH),
    "latent-assumption": Bearing("The data cannot show how long carcasses last", Lean.HIGH),
    "table-not-split": Bearing("The table could not be divided between the runs", Lean.HIGH),
    # Live counts
    "open-ends": Bearing(
        "The live counts began or ended with fish in the stream", Lean.LOW, f"or {_MORE}%"
    ),
    "area-outside-surveys": Bearing(
        "Part of the fitted curve lies beyond the counts", stored_as=f"{_LESS}% of the curve"
    ),
    "reach-stretched": Bearing(
        "A whole run was fitted to a reach that was seldom counted", stored_as=f"gives {_LESS}%"
    ),
    "peak-outside-surveys": Bearing("The fitted peak of the run lies outside the surveys"),
    "peak-at-end": Bearing("The run may have peaked outside the surveys", Lean.LOW),
    "two-peaks": Bearing("The counts have two peaks, which the fitted curve cannot follow"),
    "overcounting": Bearing("Observers are taken to count more fish than were there", Lean.LOW),
    "reaches-overlap": Bearing("Reaches that overlap were added together", Lean.HIGH),
    "not-expanded": Bearing("The peak count was not expanded", Lean.MINIMUM, is_index=True),
    # Redds, snorkel counts, counters and anglers
    "reach-not-surveyed": Bearing("Some reaches were not surveyed", Lean.MINIMUM),
    "reach-left-out": Bearing("Some reaches were not counted on these dates", Lean.MINIMUM),
    "incomplete-redds": Bearing("The expansion rests on redd surveys that missed some reaches"),
    "snorkel-index": Bearing("Snorkelers do not see every fish", Lean.MINIMUM, is_index=True),
    "outages-not-filled": Bearing("Fish that passed in outages were not added", Lean.MINIMUM),
    "dates-beyond-records": Bearing("The counter's records do not span the season", Lean.LOW),
    "much-filled": Bearing("Over a fifth of the passage was inferred for outages"),
    "part-days-look-whole": Bearing("Fish on part-days may have been counted twice", Lean.HIGH),
    "stratum-not-sampled": Bearing("Part of the fishery was not sampled", Lean.MINIMUM),
    "stratum-no-interviews": Bearing("Part of the fishery had no interviews", Lean.MINIMUM),
}

# These concern the interval, a few records, or a setting. A report gives them under data quality.
NO_BEARING = frozenset({
    "beyond-trials", "between-reader-cv", "blank-count", "borrowed-shares",
    "day-without-interviews", "dead-not-counted", "dropped-recaptures", "effort-from-table",
    "empty-history", "empty-period", "empty-trials", "failed-replicates", "fell-back",
    "few-replicates", "few-trials", "fill-without-variance", "fish-while-off", "flow-missing",
    "flow-unused", "freshness-inferred", "full-efficiency", "held-rows", "inconsistent-table",
    "interviews-without-count", "lack-of-fit", "long-gap", "long-outage", "low-trial-power",
    "negative-recruitment", "no-operating-time", "no-trials", "no-variance", "none-sampled",
    "not-used", "observers-averaged", "observers-disagree", "one-count", "one-observer",
    "open-dates-assumed", "other-years", "outage-at-edge", "outside-open-dates", "reach-missed",
    "reaches-chosen", "redds-without-variance", "repeated-count",
    "repeated-counts", "roving-only", "seen-after-chop", "shared-out", "split-by-date",
    "stratum-one-day", "tags-left-unrecorded", "tails-added", "trials-from-elsewhere",
    "trials-of-one-reach", "unknown-length", "unknown-sex", "unreadable-fish",
    "unrecorded-as-missing", "unrecorded-as-zero", "unused-setting", "within-reader-cv",
})  # fmt: skip
