"""The records that a recipe may draw on: those between its dates, each kind read once."""

from datetime import date
from functools import cached_property

from estimates.composition.fish import Frame, cutoffs_of, season_fish
from estimates.composition.redds import NewRedds, season_redds
from estimates.inputs import has_records
from estimates.methods.notices import EstimateError
from estimates.methods.river.recipe import Recipe, bad_recipe
from surveys.ledgers.base import Values
from surveys.ledgers.kinds import LEDGERS
from surveys.ledgers.recaptures import counted_once
from surveys.models import ReachUse, Season
from surveys.seasons import reaches_of
from surveys.sheets.values import tag_key

_SAMPLES = {"ages": "scale_sample", "heads": "head_tag"}


class Observations:
    """Each kind of record is the season's own if it has any, or else the continuous survey's."""

    def __init__(self, season: Season, recipe: Recipe) -> None:
        self.season, self.recipe = season, recipe
        self.survey = season
        if recipe.records_from:
            others = season.stream.seasons.filter(species=season.species).exclude(pk=season.pk)
            if (survey := others.filter(slug=recipe.records_from).first()) is None:
                raise bad_recipe(f"This stream has no other season “{recipe.records_from}”.")
            self.survey = survey
        self._rows: dict[str, list[Values]] = {}

    @property
    def is_split(self) -> bool:
        return bool(self.recipe.start_date or self.recipe.end_date)

    def holds(self, day: date) -> bool:
        return (self.recipe.start_date or day) <= day <= (self.recipe.end_date or day)

    @cached_property
    def carcass_season(self) -> Season:
        return self.season if has_records(self.season) else self.survey

    @cached_property
    def fish(self) -> Frame:
        """A period falls wholly on the side of the split where it starts."""
        fish = season_fish(self.carcass_season, cutoffs_of(self.season) or None)
        if not self.is_split or fish.empty:
            return fish
        if fish["period_start"].isna().any():
            raise EstimateError(
                "no-dates", "Some periods have no dates, so no date can split them."
            )
        return fish[fish["period_start"].map(self.holds).astype(bool)]

    @cached_property
    def redd_season(self) -> Season:
        own = self.season.reddcount_set.exists() or self.season.reddsighting_set.exists()
        return self.season if own else self.survey

    @cached_property
    def redds(self) -> list[NewRedds]:
        return [each for each in season_redds(self.redd_season) if self.holds(each.day)]

    @cached_property
    def study_area(self) -> set[str]:
        uses = self.redd_season.reach_uses.filter(use=ReachUse.REDDS, in_study_area=True)
        return set(uses.values_list("reach__code", flat=True))

    @cached_property
    def redd_reaches(self) -> set[str]:
        return {reach.code for reach in reaches_of(self.redd_season, ReachUse.REDDS)}

    def every_row(self, kind: str) -> list[Values]:
        """Whatever their dates. A total with no date is its own season's, and is never borrowed."""
        if kind not in self._rows:
            ledger = LEDGERS[kind]
            rows = ledger.values(self.season)
            if not rows and self.survey != self.season and kind != "figures":
                rows = [r for r in ledger.values(self.survey) if kind != "counts" or r["date"]]
            self._rows[kind] = rows
        return self._rows[kind]

    def rows(self, kind: str) -> list[Values]:
        """A lab's reading takes its date from its carcass."""
        rows = self.every_row(kind)
        if self.is_split and rows and (sample := _SAMPLES.get(kind)):
            mine = set(map(tag_key, self.fish[sample]))
            return [row for row in rows if tag_key(row[sample]) in mine]
        return [row for row in rows if not row.get("date") or self.holds(row["date"])]

    def counts(self, kind: str, place: str = "") -> list[Values]:
        rows = [row for row in self.rows("counts") if row["kind"] == kind]
        rows = [row for row in rows if place.casefold() in ("", row["place"].casefold())]
        if not rows:
            raise EstimateError(
                "no-counts",
                f"The season has no {kind} counts{f' at {place}' if place else ''}.",
                "Enter them under Data, even if the count is 0.",
            )
        return counted_once(rows) if place else rows  # a fish from another trap is new to this one
