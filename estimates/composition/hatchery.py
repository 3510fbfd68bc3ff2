"""Hatchery fish among the spawners, from coded-wire tags (Gough et al. 2018)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from estimates.composition.fish import Frame
from estimates.methods.arrays import Array, divide
from estimates.methods.river.ratios import Draws
from surveys.ledgers.base import Values
from surveys.models import HeadStatus, Season, TagRelease
from surveys.sheets.values import tag_key

_WITH_TAG = [HeadStatus.READ.value, HeadStatus.LOST.value, HeadStatus.UNREADABLE.value]
_PROCESSED = [*_WITH_TAG, HeadStatus.NO_TAG.value]
_REPLICATES = 1000


class Release(NamedTuple):
    brood_year: int | None
    hatchery: str
    multiplier: float | None  # fish released, for each that was clipped and tagged


def releases_for(season: Season, codes: set[str]) -> dict[str, Release]:
    """From any season of the program. This season's own record of a code wins, then the latest."""
    rows = TagRelease.objects.filter(
        season__stream__program=season.stream.program_id, tag_code__in=codes
    )
    return {
        r.tag_code: Release(
            r.brood_year,
            r.hatchery,
            r.released / r.clipped_and_tagged if r.clipped_and_tagged else None,
        )
        for r in sorted(rows, key=lambda row: (row.season_id == season.pk, row.pk))
    }


def with_heads(fish: Frame, readings: list[Values]) -> Frame:
    """The carcasses, each with its head's `status` and `tag_code`, or blanks."""
    by_head = {tag_key(reading["head_tag"]): reading for reading in readings}
    found = [by_head.pop(tag_key(head), {}) if head else {} for head in fish["head_tag"]]
    columns = {name: [each.get(name, "") for each in found] for name in ("status", "tag_code")}
    return fish.assign(**{name: pd.Series(v, fish.index, object) for name, v in columns.items()})


@dataclass
class Contribution:
    """Each array is an estimate followed by its replicates. `escapement` may be unknown."""

    fish: Frame  # from `with_heads`
    releases: Mapping[str, Release]
    escapement: Array | None

    @cached_property
    def examined(self) -> Frame:
        """A skeleton cannot show its adipose fin."""
        return self.fish[(self.fish["ad_clip"] != "") & (self.fish["condition"] != "skeleton")]

    @cached_property
    def clipped(self) -> Frame:
        return self.examined[self.examined["ad_clip"] == "yes"]

    @cached_property
    def read(self) -> Frame:
        return self.clipped[self.clipped["status"] == HeadStatus.READ]

    @cached_property
    def processed(self) -> Frame:
        return self.clipped[self.clipped["status"].isin(_PROCESSED)]

    @cached_property
    def tagged(self) -> Frame:
        return self.clipped[self.clipped["status"].isin(_WITH_TAG)]

    @cached_property
    def expansion(self) -> Array:
        """ε = (clips seen / heads taken) × (heads with a tag / tags read)."""
        heads = divide(self.total(self.clipped), self.total(self.processed))
        return np.asarray(heads * divide(self.total(self.tagged), self.total(self.read), 1.0))

    @property
    def unknown_codes(self) -> list[str]:
        return sorted(code for code in set(self.read["tag_code"]) if not self._known(code))

    def in_sample(self, recoveries: Frame) -> Array:
        """Hatchery fish that these recoveries stand for. A code with no release counts as itself."""
        found = self._draws.exact(0)
        for code, rows in recoveries.groupby("tag_code"):
            found = found + self.total(rows) * (self._known(code) or 1.0)
        return np.asarray(found * self.expansion)

    def share(self, recoveries: Frame) -> Array:
        return divide(self.in_sample(recoveries), self.total(self.examined))

    def in_reach(self, code: str) -> "Contribution | None":
        """With its own ε and its share of the run. None if its clipped fish gave no reading."""
        here = Contribution(self.fish[self.fish["reach"] == code], self.releases, None)
        if len(here.clipped) and (here.processed.empty or (len(here.tagged) and here.read.empty)):
            return None
        if (run := self._run) is not None:
            here.escapement = run * here.examined["fish"].sum() / self.examined["fish"].sum()
        return here

    def in_run(self, recoveries: Frame) -> Array | None:
        return None if self._run is None else np.asarray(self.share(recoveries) * self._run)

    @cached_property
    def _run(self) -> Array | None:
        if self.escapement is None:
            return None
        draws = self.escapement[len(self.escapement) > 1 :]
        return np.append(self.escapement[0], np.resize(draws, _REPLICATES))

    def total(self, fish: Frame) -> Array:
        groups = fish.groupby(["ad_clip", "status", "tag_code", "reach", "rate"])["count"].sum()
        return self._draws.total({str(key): (count, key[-1]) for key, count in groups.items()})

    def _known(self, code: str) -> float | None:
        return self.releases[code].multiplier if code in self.releases else None

    @cached_property
    def _draws(self) -> Draws:
        return Draws(np.random.default_rng(0), _REPLICATES)
