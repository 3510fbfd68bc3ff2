"""Strays: hatchery fish that spawned away from their hatchery's stream."""

from dataclasses import dataclass

import numpy as np

from estimates.composition.fish import Frame
from estimates.composition.hatchery import Contribution
from estimates.methods.arrays import Array, divide
from surveys.models import Hatchery, Season


@dataclass(frozen=True)
class Origin:
    """One hatchery's tags among the carcasses. `is_home` is None until someone has said."""

    name: str
    tags: Frame
    is_home: bool | None
    # Its fish beyond this survey, as the biologist gave them for this season.
    others_at_home: float | None = None
    others_astray: float | None = None
    source: str = ""

    def stray_rate(self, here: Array | None) -> Array | None:
        """Of all its fish that returned this year, the share that were away from home."""
        if here is None or self.others_at_home is None or self.others_astray is None:
            return None
        every = here + self.others_at_home + self.others_astray
        astray = self.others_astray + here * (not self.is_home)
        return np.asarray(divide(astray, every)) if every[0] else None


def origins(season: Season, found: Contribution) -> list[Origin]:
    """By name. Tags whose hatchery is not known come under a blank one."""
    stated = _stated(season)
    names = {code: release.hatchery for code, release in found.releases.items()}
    spelled = {_key(name): name for name in names.values()}
    keys = found.read["tag_code"].map(lambda code: _key(names.get(code, "")))
    return [
        _origin(season, spelled.get(key, ""), tags, stated.get(key))
        for key, tags in found.read.groupby(keys)
    ]


def _origin(season: Season, name: str, tags: Frame, row: Hatchery | None) -> Origin:
    if row is None:
        return Origin(name, tags, None)
    is_home = row.is_home == "yes"
    if row.season_id != season.pk:  # another year's fish say nothing of this one's
        return Origin(name, tags, is_home)
    return Origin(name, tags, is_home, row.others_at_home, row.others_astray, row.source)


def _stated(season: Season) -> dict[str, Hatchery]:
    """From any season of the stream. This season's own row wins, then the latest."""
    rows = Hatchery.objects.filter(season__stream=season.stream_id)
    in_order = sorted(rows, key=lambda row: (row.season_id == season.pk, row.pk))
    return {_key(row.hatchery): row for row in in_order}


def _key(name: str) -> str:
    return " ".join(name.casefold().split())
