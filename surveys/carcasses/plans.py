"""Plans for records that are known to be new, edited or removed. They need no matching."""

from surveys.carcasses import loading
from surveys.carcasses.kind import CARCASSES, differences
from surveys.carcasses.placement import PeriodPlacement
from surveys.intake.plan.sheets import checked
from surveys.intake.plan.types import Matches, Plan
from surveys.models import Season
from surveys.sheets.entries import NONE_FOUND, Entry


def plan_additions(
    season: Season, entries: list[Entry], create: bool = False, alone: bool = False
) -> Plan[Entry]:
    """With `alone`, as if the season had no others."""
    placement = PeriodPlacement(season, create)
    placed = placement.place(entries)
    added = [entry for entry in placed if entry.action != NONE_FOUND]
    stored = [] if alone else loading.by_tag(season, (entry.key for entry in added))
    return checked(Plan(CARCASSES, season, placement, Matches(added=added), placed, stored))


def plan_edit(season: Season, old: Entry, new: Entry) -> Plan[Entry]:
    placement = PeriodPlacement(season)
    stays = new.place == old.place and new.tagged_in == old.tagged_in and new.colour == old.colour
    placed = [new] if stays else placement.place([new])
    new.uuid, new.stored = old.uuid, old.stored
    stored = [e for e in loading.by_tag(season, (old.key, new.key)) if e.uuid != old.uuid]
    if new.key == old.key:
        for other in stored:
            other.traits = new.traits
    differs = differences(old, new) or new.own != old.own
    matches = Matches(changed=[(old, new)] if placed and differs else [])
    return checked(Plan(CARCASSES, season, placement, matches, placed, [*stored, old]))


def plan_removal(season: Season, old: Entry) -> Plan[Entry]:
    stored = [e for e in loading.by_tag(season, [old.key]) if e.uuid != old.uuid]
    matches = Matches(removed=[old])
    return checked(Plan(CARCASSES, season, PeriodPlacement(season), matches, [], [*stored, old]))
