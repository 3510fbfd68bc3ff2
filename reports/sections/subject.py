"""What a report is about: a season's records, and one run."""

from functools import cached_property
from typing import Any

import numpy as np

from estimates.composition.fish import Frame
from estimates.composition.hatchery import Contribution, releases_for, with_heads
from estimates.extents import extent_of
from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError
from estimates.methods.river.figures import draws_within
from estimates.methods.river.recipe import Recipe
from estimates.models import EstimateRun
from estimates.river.observations import Observations
from estimates.river.recipes import stored_recipe
from estimates.run_parts import Part, parts_of
from reports.sections.fieldwork import Fieldwork, fieldwork_of
from surveys.extents import RiverExtent
from surveys.models import ReachUse, Season, SurveyPeriod
from surveys.seasons import reaches_of


class Subject:
    """`working` is the run whose steps are shown: for a reported figure, our recomputation of it."""

    def __init__(
        self,
        season: Season,
        run: EstimateRun | None,
        working: EstimateRun | None = None,
        status: str = "draft",
    ) -> None:
        self.season, self.run, self.working = season, run, working or run
        self.status, self.units = status, season.units
        own = self.working and self.working.result.get("recipe")
        try:
            self.seen = Observations(
                season, Recipe.from_dict(own) if own else stored_recipe(season)[0]
            )
            self.fish: Frame = self.seen.fish
        except EstimateError:  # the recipe's own run says why its dates cannot be used
            self.seen = Observations(season, Recipe())
            self.fish = self.seen.fish
        # What later years' reports compare with: single figures, and figures by period, reach or age.
        self.facts: dict[str, float | None] = {}
        self.profiles: dict[str, dict[str, float | None]] = {}

    @property
    def to_compare(self) -> dict[str, Any]:
        return {**self.facts, **self.profiles}

    @cached_property
    def periods(self) -> dict[int, SurveyPeriod]:
        every = self.seen.carcass_season.periods.all()
        return {p.number: p for p in every if not p.start_date or self.seen.holds(p.start_date)}

    @cached_property
    def reach_lengths(self) -> dict[str, float | None]:
        reaches = reaches_of(self.seen.carcass_season, ReachUse.CARCASSES)
        return {reach.code: reach.length_km for reach in reaches}

    @cached_property
    def bases(self) -> list[EstimateRun]:
        """The run, or each of a recipe's bases that has working."""
        if self.working is None:
            return []
        return list(self.working.parts().values()) if self.working.is_recipe else [self.working]

    @cached_property
    def parts(self) -> list[Part]:
        """Each term of the working's total, with its steps."""
        return parts_of(self.working) if self.working else []

    @cached_property
    def fieldwork(self) -> list[Fieldwork]:
        return fieldwork_of(self.seen)

    @cached_property
    def extent(self) -> RiverExtent | None:
        return extent_of(self.run) if self.run else None

    @cached_property
    def spawners(self) -> Array | None:
        """The in-river estimate, and then its replicates."""
        if self.run is None or not (in_river := self.run.totals.get("in-river")):
            return None
        if not self.run.is_recipe:
            return np.array([in_river, *self.run.replicates], dtype=float)
        row = next(r for r in self.run.result["tables"]["totals"] if r["name"] == "in-river")
        if row["lower"] is None:
            return np.array([in_river])
        rng = np.random.default_rng(1)
        return np.append(
            in_river, draws_within(in_river, row["lower"], row["upper"], self.run.level, rng, 1000)
        )

    @cached_property
    def contribution(self) -> Contribution:
        readings = self.seen.rows("heads")
        releases = releases_for(self.season, {reading["tag_code"] for reading in readings})
        return Contribution(with_heads(self.fish, readings), releases, self.spawners)
