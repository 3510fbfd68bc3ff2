"""Pre-spawn mortality, and the least number of redds that the records show."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from estimates.composition.fish import fresh
from estimates.composition.redds import AIR, GROUND
from reports.bulletin.to_date import ToDate
from reports.document import Text
from surveys.templatetags.formats import amount, figure


@dataclass(frozen=True)
class Spawning:
    """`checked` are the fresh females whose spawn status is known. None is not surveyed."""

    females: float
    unsexed: float
    checked: float
    unspawned: float
    partly_spawned: float
    has_condition: bool
    aerial_redds: float | None
    ground_redds: float | None

    @classmethod
    def of(cls, so_far: ToDate) -> Self:
        fish, fresh_fish = so_far.fish, fresh(so_far.fish)
        checked = fresh_fish[(fresh_fish["sex"] == "F") & (fresh_fish["spawn_status"] != "")]
        by_status = checked.groupby("spawn_status")["fish"].sum()
        air, ground = (so_far.redds_by_reach(method) for method in (AIR, GROUND))
        return cls(
            females=float(fish["fish"][fish["sex"] == "F"].sum()),
            unsexed=float(fish["fish"][~fish["sex"].isin(["F", "M"])].sum()),
            checked=float(by_status.sum()),
            unspawned=float(by_status.get("unspawned", 0)),
            partly_spawned=float(by_status.get("partial", 0)),
            has_condition=bool((fish["condition"] != "").any()),
            aerial_redds=sum(air.values()) if air else None,
            ground_redds=sum(ground.values()) if ground else None,
        )

    @property
    def spawned(self) -> float:
        return self.checked - self.unspawned

    @property
    def mortality(self) -> float | None:
        return self.unspawned / self.checked if self.checked else None

    @property
    def redds_by_females(self) -> float | None:
        return self.females * self.spawned / self.checked if self.checked else None

    @property
    def minimum_redds(self) -> float | None:
        """As in CDFW's bulletin of the Sacramento's winter run."""
        known = (n for n in (self.redds_by_females, self.aerial_redds) if n is not None)
        return max(known, default=None)


def spawning_blocks(spawning: Spawning) -> Iterator[Text]:
    if spawning.mortality is not None:
        yield Text(" ".join(_mortality(spawning)))
    if spawning.minimum_redds is not None:
        yield Text(" ".join(_minimum(spawning, spawning.minimum_redds)))


def _mortality(spawning: Spawning) -> Iterator[str]:
    who = "fresh females" if spawning.has_condition else "females"
    yield (
        f"Pre-spawn mortality is {spawning.mortality:.1%}: {figure(spawning.unspawned)} of the "
        f"{figure(spawning.checked)} {who} that were checked died unspawned."
    )
    if spawning.partly_spawned:
        yield f"Partly spawned females ({figure(spawning.partly_spawned)}) count as spawned."
    if not spawning.has_condition:
        yield "Condition was not recorded, so they may not all have been fresh."


def _minimum(spawning: Spawning, minimum: float) -> Iterator[str]:
    by_females, aerial = spawning.redds_by_females, spawning.aerial_redds
    working = (
        f"{figure(spawning.females)} female carcasses × "
        f"{figure(spawning.spawned)}/{figure(spawning.checked)} that spawned"
    )
    opening = f"The minimum number of redds is {amount(minimum)}"
    if by_females is None:
        yield f"{opening}, the aerial count. No fresh female has been checked for spawning."
    elif by_females < minimum:
        yield f"{opening}, the aerial count. That is more than {working}, or {amount(by_females)}."
    else:
        yield f"{opening}: {working}."
        if aerial is not None:
            yield f"The aerial count, {amount(aerial)}, is no larger."
    if spawning.ground_redds and spawning.ground_redds > minimum:
        yield f"Ground surveys, which it does not use, found more: {amount(spawning.ground_redds)}."
