"""A season's carcasses as one table: a row for each fish, or for each tally of new fish."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from estimates.inputs import is_adult
from surveys.carcasses.second_tags import found_by_second_tag
from surveys.models import Carcass, Encounter, Season, Tally
from surveys.rivers.reaches import of_carcass_records
from surveys.sheets.entries import NO_TRAITS, TALLY_TRAITS

Frame: TypeAlias = Any
Cutoffs: TypeAlias = dict[tuple[str, str], float]
Totals: TypeAlias = dict[Hashable, float]

_PLACE = {
    "period": "period__number",
    "period_start": "period__start_date",
    "rate": "period__sampling_rate",
    "date": "survey__date",
    "reach": "survey__reach__code",
    "river_mile": "river_mile",
    "action": "action",
}
_BATCH = 20_000
_SAMPLES = ("tag", "head_tag", "scale_sample")
_NUMBERS = (
    "length", "river_mile", "last_mile", "last_period", "next_period", "recaptures", "rate", "count"
)  # fmt: skip


def cutoffs_of(season: Season) -> Cutoffs:
    return {(cutoff.sex, cutoff.ad_clip): cutoff.length_mm for cutoff in season.cutoffs.all()}


def season_fish(season: Season, cutoffs: Cutoffs | None = None) -> Frame:
    """Each where it was first seen. `fish` is its count, times k for a period sampled 1 in k.

    `age_class` is adult, grilse or blank. A fish that was seen again has `last_period`, `last_date`
    and `last_mile`. If that was in a later period, it has `next_period` and `next_date` for its
    first recapture, and `recaptures`, the number of later periods in which it was found.
    """
    new = Tally.objects.filter(season=season, excluded=False, tagged_in=None)
    own = {name: name for name in ("count", *TALLY_TRAITS)} | {"sighting": "pk"}
    tallies = _with_reaches(_frame(new, _PLACE | own), of_carcass_records(season, Tally))
    singles = _single_fish(season).assign(count=1)
    fish = (
        pd.concat([singles, tallies.astype(object)], ignore_index=True) if len(tallies) else singles
    )
    for name in ("reach", *TALLY_TRAITS, *_SAMPLES):
        fish[name] = fish[name].astype(object).where(fish[name].notna(), "")
    for name in _NUMBERS:
        fish[name] = fish[name].astype(float)
    fish["period"] = fish["period"].astype(int)
    fish["fish"] = fish["count"] * fish["rate"]
    fish["age_class"] = _age_classes(fish, cutoffs_of(season) if cutoffs is None else cutoffs)
    return fish


def fresh(fish: Frame) -> Frame:
    """The fresh carcasses, or all of them where condition was never recorded."""
    return fish[fish["condition"] == "fresh"] if (fish["condition"] != "").any() else fish


def totals(fish: Frame, *columns: str, of: str = "count") -> Totals:
    """Carcasses handled by these columns' values, or with `of="fish"` the number they stand for.

    A key that no carcass has gives 0.
    """
    return defaultdict(float, fish.groupby(list(columns))[of].sum().to_dict())


def _single_fish(season: Season) -> Frame:
    first, last = _first_and_last_sightings(season)
    own = {name: name for name in ("id", *TALLY_TRAITS, *_SAMPLES)} | {"length": "fork_length_mm"}
    carcasses = _frame(Carcass.objects.filter(season=season), own).astype({"id": int})
    return first.merge(carcasses, on="id").merge(last, on="id", how="left")


def _first_and_last_sightings(season: Season) -> tuple[Frame, Frame]:
    sightings = Encounter.objects.filter(season=season, excluded=False)
    seen = _frame(sightings, _PLACE | {"id": "carcass_id", "sighting": "pk"})
    seen = seen.astype({"id": int, "sighting": int}).sort_values(["period", "date", "sighting"])
    seen = _with_second_tags_joined(season, seen)
    last = seen[seen.duplicated("id")].drop_duplicates("id", keep="last")
    last = last[["id", "period", "date", "river_mile"]]
    last.columns = ["id", "last_period", "last_date", "last_mile"]
    last = last.merge(_first_recaptures(seen), on="id", how="left")
    return _with_reaches(seen.drop_duplicates("id"), of_carcass_records(season, Encounter)), last


def _with_second_tags_joined(season: Season, seen: Frame) -> Frame:
    """As in the estimate, a fish that is found under its second tag is no new carcass."""
    first_period = seen.drop_duplicates("id").set_index("id")["period"].to_dict()
    owners = {stray: owner for stray, owner, _ in found_by_second_tag(season, first_period)}
    return seen.assign(id=seen["id"].replace(owners)) if owners else seen


def _first_recaptures(seen: Frame) -> Frame:
    """As in the estimate, a second sighting within one period is no recapture."""
    visits = seen[["id", "period", "date"]].drop_duplicates(["id", "period"])
    later = visits[visits.duplicated("id")]
    first = later.drop_duplicates("id").set_axis(["id", "next_period", "next_date"], axis=1)
    return first.assign(recaptures=first["id"].map(later["id"].value_counts()))


def _with_reaches(records: Frame, by_position: dict[int, str]) -> Frame:
    """A record with no reach takes the one that its position shows."""
    if not by_position:
        return records
    pairs = zip(records["reach"], records["sighting"], strict=True)
    return records.assign(reach=[reach or by_position.get(pk) for reach, pk in pairs])


def _frame(rows: Any, columns: dict[str, str]) -> Frame:
    """Read in batches. Equal values share one object, which saves most of a large season's memory."""
    found = rows.values_list(*columns.values()).iterator(_BATCH)
    batches = [np.empty((0, len(columns)), dtype=object)]
    while batch := list(islice(found, _BATCH)):
        cells = np.empty((len(batch), len(columns)), dtype=object)
        for index, column in enumerate(zip(*batch, strict=True)):
            shared: dict[object, object] = {}
            cells[:, index] = [shared.setdefault(value, value) for value in column]
        batches.append(cells)
    return pd.DataFrame(np.concatenate(batches), columns=list(columns), dtype=object)


def _age_classes(fish: Frame, cutoffs: Cutoffs) -> Any:
    kinds = list(
        zip(fish["sex"], fish["ad_clip"], fish["length"].fillna(0), fish["size"], strict=True)
    )
    classes = {
        (sex, clip, length, size): {True: "adult", False: "grilse", None: ""}[
            is_adult(
                NO_TRAITS._replace(sex=sex, ad_clip=clip, fork_length_mm=length, size=size), cutoffs
            )
        ]
        for sex, clip, length, size in set(kinds)
    }
    return np.array([classes[kind] for kind in kinds], dtype=object)
