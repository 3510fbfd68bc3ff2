"""Results of this season that no other section works out, for later years to compare with."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date, timedelta

from estimates.composition import shares
from estimates.composition.fish import Frame, cutoffs_of, fresh
from estimates.composition.redds import counted_once
from reports.sections.subject import Subject
from surveys.ledgers.base import Values
from surveys.models import Measure

FEWEST_FEMALES = 10  # in a week. Among fewer, one unspawned fish would make the season's peak
_SEXES = {"F": "Females", "M": "Males"}
_SIZES = {
    "Adult females": ("F", "adult"),
    "Adult males": ("M", "adult"),
    "Jacks": ("M", "grilse"),
    "Jills": ("F", "grilse"),
}


def note_own_results(subject: Subject) -> None:
    """Each is kept with the approved report, under its measure's name."""
    fish = subject.fish
    adults = fish[(fish["age_class"] == "adult") & (fish["sex"] != "")]
    females = fresh(fish)
    females = females[(females["sex"] == "F") & (females["spawn_status"] != "")]
    single: dict[str, float | None] = {
        Measure.ADULT_FEMALES: shares.share(adults, adults["sex"] == "F").value,
        Measure.PARTLY_SPAWNED: shares.share(females, females["spawn_status"] == "partial").value,
        **_hatchery_returns(subject.seen.rows("counts")),
    }
    grouped: dict[str, Mapping[str, float | None]] = {
        **_lengths(fish[fish["length"].notna()]),
        Measure.CUTOFF: {
            _SEXES[sex]: length
            for (sex, ad_clip), length in cutoffs_of(subject.seen.carcass_season).items()
            if not ad_clip
        },
        Measure.CARCASSES_BY_WEEK: _carcasses_by_week(subject),
        Measure.UNSPAWNED_BY_WEEK: {
            week: shares.share(part, part["spawn_status"] == "unspawned").value
            for week, part in _by_week(females).items()
            if part["count"].sum() >= FEWEST_FEMALES
        },
        Measure.REDDS_SO_FAR: _redds_so_far(subject),
    }
    subject.facts |= {str(name): value for name, value in single.items() if value is not None}
    subject.profiles |= {str(name): dict(values) for name, values in grouped.items() if values}


def _week(day: date) -> str:
    return str(day.isocalendar().week)


def _by_week(fish: Frame) -> dict[str, Frame]:
    """Nothing, unless every carcass has a date."""
    if fish.empty or fish["date"].isna().any():
        return {}
    return dict(list(fish.groupby(fish["date"].map(_week))))


def _carcasses_by_week(subject: Subject) -> dict[str, float]:
    """A week that was surveyed and had none is a zero."""
    found = {week: float(part["fish"].sum()) for week, part in _by_week(subject.fish).items()}
    if not found:
        return {}
    days = subject.seen.carcass_season.survey_set.values_list("date", flat=True).distinct()
    return {_week(day): 0.0 for day in days if day and subject.seen.holds(day)} | found


def _redds_so_far(subject: Subject) -> dict[str, float]:
    by_monday: dict[date, float] = defaultdict(float)
    for each in counted_once(subject.seen.redds):
        by_monday[each.day - timedelta(days=each.day.weekday())] += each.redds
    so_far, total = {}, 0.0
    for monday in sorted(by_monday):
        so_far[_week(monday)] = total = total + by_monday[monday]
    return so_far


def _lengths(measured: Frame) -> dict[str, Mapping[str, float | None]]:
    groups = {
        name: part
        for name, (sex, size) in _SIZES.items()
        if len(part := measured[(measured["sex"] == sex) & (measured["age_class"] == size)])
    }
    return {
        Measure.MEAN_LENGTH: {n: shares.mean(f, f["length"]).value for n, f in groups.items()},
        Measure.LENGTH_SD: {n: shares.deviation(f, f["length"]) for n, f in groups.items()},
    }


def _hatchery_returns(counts: list[Values]) -> dict[str, float | None]:
    """Fish of unstated origin are shared out like the rest. An ad-clip is not an origin."""
    returns = [row for row in counts if row["kind"] == "hatchery"]
    of_hatchery = _share(returns, "origin", "hatchery")
    adults = [row for row in returns if row["size"] == "adult"]
    total = sum(row["count"] for row in returns)
    return {
        Measure.RETURNS: None if of_hatchery is None else of_hatchery * total,
        Measure.RETURNS_SHARE: of_hatchery,
        Measure.RETURNS_ADULT_FEMALES: _share(adults, "sex", "F"),
        Measure.RETURNS_GRILSE: _share(returns, "size", "grilse"),
    }


def _share(rows: list[Values], column: str, value: str) -> float | None:
    known = sum(row["count"] for row in rows if row[column])
    return sum(row["count"] for row in rows if row[column] == value) / known if known else None
