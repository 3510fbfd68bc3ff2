"""The observer trials that a season is corrected by."""

from typing import NamedTuple

from estimates.methods.notices import EstimateError
from estimates.methods.redds.observer_error import Trial
from estimates.methods.river.ratios import Evidence
from estimates.methods.river.recipe import Component, Step
from estimates.river.flights import redds_of
from estimates.river.observations import Observations
from surveys.ledgers.checking import GRACE
from surveys.models import ReddTrial, Season
from surveys.sheets.values import simplified


class Trials(NamedTuple):
    rows: list[ReddTrial]
    elsewhere: str  # such as “of 2010 to 2012”, if any is of another year or stream


def trials_for(seen: Observations) -> Trials:
    """The season's own, or else those of the stream's latest earlier season that has any."""
    season = seen.season
    for holder in (season, seen.survey):
        if rows := list(holder.reddtrial_set.order_by("pk")):
            return Trials(rows, _elsewhere(rows, season))
    earlier = season.stream.seasons.filter(species=season.species, year__lt=season.year)
    if (last := earlier.exclude(reddtrial=None).order_by("-year", "pk").first()) is None:
        return Trials([], "")
    return Trials(list(last.reddtrial_set.order_by("pk")), f"kept with {last}")


def evidence(seen: Observations, component: Component, step: Step) -> Evidence:
    rows, elsewhere = trials_for(seen)
    if not rows:
        raise EstimateError(
            "no-trials",
            "The season has no observer trials.",
            "Enter or upload them under Data. They may be of another year or stream.",
        )
    return {
        "trials": [list(_as_trial(row)) for row in rows],
        "surveys": [[each.reach, each.redds] for each in redds_of(seen, component)],
        "elsewhere": elsewhere,
    }


def _as_trial(row: ReddTrial) -> Trial:
    day = row.trial_date
    site = f"{row.trial_stream}|{row.trial_reach}|{day.year if day else ''}".casefold()
    return Trial(row.visible, row.reported, site, day.isoformat() if day else "")


def _elsewhere(rows: list[ReddTrial], season: Season) -> str:
    first, last = season.days
    days = sorted(row.trial_date for row in rows if row.trial_date)
    streams = sorted({row.trial_stream for row in rows} - {""})
    own = simplified(season.stream.name)
    parts = []
    if any(not own.startswith(simplified(name)) for name in streams):
        parts.append(f"on {', '.join(streams[:6])}{' and others' * (len(streams) > 6)}")
    if days and not first <= days[0] <= days[-1] <= last + GRACE:
        parts.append("in " + " to ".join(dict.fromkeys(str(d.year) for d in (days[0], days[-1]))))
    return " ".join(parts)
