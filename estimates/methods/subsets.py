"""Part of a season: one sex, size, ad-clip status or condition, some reaches, or some dates."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.carcasses import CHOPPED, Carcasses
from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.schedule import Schedule
from estimates.methods.table import RecoveryTable, SeasonData, need_histories

# setting: its trait, and for each choice the trait's value and the words for it
CHOICES: dict[str, tuple[str, dict[str, tuple[float, str]]]] = {
    "sex": ("sex", {"F": (1, "females"), "M": (0, "males")}),
    "ad_clip": ("ad-clip", {"yes": (1, "ad-clipped"), "no": (0, "unclipped")}),
    "size": ("adult", {"adult": (1, "adults"), "grilse": (0, "grilse")}),
    "condition": ("freshness", {"fresh": (1, "found fresh"), "decayed": (0, "found decayed")}),
}


@dataclass(frozen=True)
class Subset:
    """Lengths are in mm: at least `min_length`, and under `max_length`. Other bounds are inclusive."""

    sex: str | None = None
    ad_clip: str | None = None
    size: str | None = None
    condition: str | None = None
    min_length: float | None = None
    max_length: float | None = None
    reaches: tuple[str, ...] = ()
    first_period: int | None = None
    last_period: int | None = None
    start_date: date | None = None
    end_date: date | None = None
    fresh_tags_only: bool = False

    def __post_init__(self) -> None:
        for setting, (_, choices) in CHOICES.items():
            if getattr(self, setting) not in (None, *choices):
                words = setting.replace("_", "-")
                raise EstimateError("bad-setting", f"Choose {words} from: {', '.join(choices)}.")

    @property
    def is_whole(self) -> bool:
        """Whether the estimate is still one of the whole run."""
        return replace(self, fresh_tags_only=False) == Subset()

    def describe(self) -> str:
        words = [c[value][1] for name, (_, c) in CHOICES.items() if (value := getattr(self, name))]
        phrases = [
            (self.min_length, "{:g} mm and over"),
            (self.max_length, "under {:g} mm"),
            (listed("reach", self.reaches) if self.reaches else None, "{}"),
            (self.first_period, "from period {}"),
            (self.last_period, "to period {}"),
            (self.start_date, "from {}"),
            (self.end_date, "to {}"),
            (self.fresh_tags_only or None, "fresh carcasses' tags only"),
        ]
        return ", ".join(words + [text.format(v) for v, text in phrases if v is not None])

    def apply(self, data: SeasonData) -> SeasonData:
        if self == Subset():
            return data
        keep = self.periods(data.schedule)
        dates_only = Subset(
            first_period=self.first_period,
            last_period=self.last_period,
            start_date=self.start_date,
            end_date=self.end_date,
        )
        if isinstance(data, RecoveryTable) and self == dates_only:
            examined, marked, recoveries = data.observed.take(keep)
            if data.folded and keep[0]:
                examined[0] = np.nan
            return RecoveryTable.build(examined, marked, recoveries, data.schedule.take(keep))
        carcasses = need_histories(data, "A subset by trait or reach")
        carcasses = replace(
            carcasses, histories=carcasses.histories[:, keep], schedule=data.schedule.take(keep)
        ).collapsed()
        carcasses = self._by_traits(self._by_reach(carcasses))
        if self.fresh_tags_only:
            carcasses = _fresh_tags_only(carcasses)
        if not carcasses.handled:
            raise EstimateError(
                "no-carcasses", f"No carcass is in this subset ({self.describe()})."
            )
        return carcasses.collapsed()

    def periods(self, schedule: Schedule) -> Array:
        """Which of them it keeps."""
        if (self.start_date or self.end_date) and np.isnan(schedule.days).any():
            raise EstimateError(
                "no-dates", "Some periods have no dates.", "Choose periods by number."
            )
        keep = (schedule.numbers >= (self.first_period or 0)) & (
            schedule.numbers <= (np.inf if self.last_period is None else self.last_period)
        )
        if self.start_date:
            keep &= schedule.days >= self.start_date.toordinal()
        if self.end_date:
            keep &= schedule.days <= self.end_date.toordinal()
        if not keep.any():
            raise EstimateError("no-carcasses", f"No period is in this subset ({self.describe()}).")
        return np.asarray(keep)

    def _by_reach(self, data: Carcasses) -> Carcasses:
        if not self.reaches:
            return data
        if np.isnan(data.traits["reach"]).any():
            raise EstimateError("no-reaches", "Some carcasses have no reach.", "Use every reach.")
        if missing := [name for name in self.reaches if name not in data.reaches]:
            raise EstimateError(
                "no-reaches",
                f"No carcass was first found in {listed('reach', missing)}.",
                f"Choose from: {', '.join(data.reaches)}.",
            )
        chosen = np.isin(data.traits["reach"], [data.reaches.index(name) for name in self.reaches])
        return replace(data, counts=data.counts * chosen)

    def _by_traits(self, data: Carcasses) -> Carcasses:
        for setting, (trait, choices) in CHOICES.items():
            if choice := getattr(self, setting):
                value = choices[choice][0]
                data = _keep(data, trait, data.traits[trait] == value, setting.replace("_", "-"))
                data = replace(
                    data, traits={**data.traits, trait: np.full(len(data.counts), value, float)}
                )
        if self.min_length is not None or self.max_length is not None:
            length = data.traits["length"]
            upper = np.inf if self.max_length is None else self.max_length
            data = _keep(
                data, "length", (length >= (self.min_length or 0)) & (length < upper), "length"
            )
        return data


def _keep(data: Carcasses, trait: str, matches: Array, name: str) -> Carcasses:
    """Keep the matching rows, and the observed share of those where the trait is unknown.

    Most carcasses are tallied chops. Dropping them would make the estimate far too low.
    """
    unknown = np.isnan(data.traits[trait])
    known = data.counts[~unknown].sum()
    if not known and data.handled:
        remedy = "Set the season's grilse cut-offs." if trait == "adult" else ""
        raise EstimateError("trait-not-recorded", f"No carcass has a recorded {name}.", remedy)
    fish = data.counts * data.schedule.sampling[data.first]
    share = float(fish[matches].sum() / fish[~unknown].sum()) if known else 0.0
    notices, share_cv = data.notices, data.share_cv
    if shared := data.counts[unknown].sum():
        notice = Notice(
            "shared-out",
            f"The {name} of {shared:,.0f} carcasses is unknown. They count as {share:.1%} in this "
            f"subset, like the {known:,.0f} where it is known.",
            f"If they differ in {name} from the rest, estimate the whole run instead.",
            "note",
        )
        notices = (*notices, notice)
        if 0 < share < 1:
            binomial_cv = np.sqrt((1 - share) / (share * known))
            share_cv = float(np.hypot(share_cv, binomial_cv * shared / data.handled))
    counts = data.counts * np.where(unknown, share, matches)
    return replace(data, counts=counts, notices=notices, share_cv=share_cv)


def _fresh_tags_only(data: Carcasses) -> Carcasses:
    """Treat a carcass that was tagged when decayed as if it had been chopped then."""
    if not data.records("freshness"):
        raise EstimateError("trait-not-recorded", "No carcass has a recorded condition.")
    rows = np.flatnonzero(data.traits["freshness"] == 0)
    histories = data.histories.copy()
    histories[rows] = 0
    histories[rows, data.first[rows]] = CHOPPED
    return replace(data, histories=histories)
