"""Where to see the records that a survey's estimate, or a step, was counted from."""

from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse

from estimates import inputs
from estimates.methods import live
from estimates.methods.river.recipe import Component, Step
from estimates.methods.river.steps import is_typed
from estimates.river.evidence import SCALES
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Season

_LEDGER_OF_BASE = {
    **dict.fromkeys(live.LABELS, "live-counts"),
    "passage": "passage",
    "snorkel": "snorkel",
    "anglers": "interviews",
    "count": "counts",
    "figure": "figures",
}
_OF_REDDS = {"redds", "flight-ratios", "redds-detected", "air-to-ground", "redd-detection", "dam"}
_OF_ALL_CARCASSES = {"part-surveyed", "recovery-rate"}


class Link(NamedTuple):
    label: str
    url: str


def of_part(season: Season, survey: Season, part: Component) -> Link:
    """`survey` is the season that holds a continuous survey's records, or else the season itself."""
    if part.base == "redds":
        return _redds(season, survey)
    if part.base != "carcasses":
        return _ledger(season, survey, _LEDGER_OF_BASE[part.base])
    named, tables = part.settings.get("table"), list(season.recoverytable_set.all())
    if tables and (named or not inputs.has_records(season)):
        fitting = (t for t in tables if (t.name == named if named else t.is_whole_run))
        url = reverse("table", args=[season.slug, next(fitting, tables[0]).uuid])
        return Link("The mark-recovery table", url)
    return _carcasses(season, survey, part.sex)


def of_step(season: Season, survey: Season, part: Component, step: Step) -> Link | None:
    """A typed step has no records."""
    if is_typed(step):
        return None
    if step.kind in _OF_REDDS or (step.kind == "eggs" and part.base == "redds"):
        return _redds(season, survey)
    if step.kind == "observer-error":
        return _ledger(season, survey, "redd-trials")
    if step.counted_at:
        return _ledger(season, survey, "ages" if step.counted_at == SCALES else "counts")
    if step.kind in _OF_ALL_CARCASSES:
        return _carcasses(season, survey)
    sex = {"ad-clips": part.sex, "eggs": "F"}.get(step.kind, step.sex)
    return _carcasses(season, survey, sex)


def _carcasses(season: Season, survey: Season, sex: str = "") -> Link:
    holder = season if survey == season or inputs.has_records(season) else survey
    query = f"?{urlencode({'sex': sex})}" if sex else ""
    return Link("Carcasses", reverse("records", args=[holder.slug]) + query)


def _redds(season: Season, survey: Season) -> Link:
    only_single = season.reddsighting_set.exists() and not season.reddcount_set.exists()
    return _ledger(season, survey, "redds" if only_single else "redd-counts")


def _ledger(season: Season, survey: Season, kind: str) -> Link:
    ledger = LEDGERS[kind]
    holder = season if survey == season or ledger.rows(season).exists() else survey
    return Link(ledger.label, reverse("ledger", args=[holder.slug, kind]))
