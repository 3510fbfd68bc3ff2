"""The large doubts about approved figures, without reading every run's result for every page."""

import hashlib

from django.conf import settings
from django.core.cache import cache

from estimates.large_doubts import LargeDoubt, large_doubts
from estimates.methods.bearings import BEARINGS
from estimates.models import EstimateRun
from reports.annual.figures import YearFigure

_A_DAY = 24 * 3600


def doubts_of(figures: list[YearFigure]) -> dict[int, list[LargeDoubt]]:
    """By run id. A finished run never changes, so its result is read once and its doubts kept."""
    keys = {f.run_id: _key(f) for f in figures if f.run_id and BEARINGS.keys() & set(f.caveats)}
    kept: dict[str, list[LargeDoubt]] = cache.get_many(keys.values())
    if unread := [pk for pk, key in keys.items() if key not in kept]:
        runs = EstimateRun.objects.filter(pk__in=unread).defer(*EstimateRun.WORKING)
        found = {keys[run.pk]: large_doubts(run) for run in runs}
        cache.set_many(found, _A_DAY)
        kept |= found
    return {pk: kept[key] for pk, key in keys.items()}


def _key(figure: YearFigure) -> str:
    """After a restore an id may be another run's, so the key has the figure in it too."""
    named = (
        settings.VERSION,
        figure.run_id,
        figure.series,
        figure.year,
        figure.total,
        figure.caveats,
    )
    return f"doubts:{hashlib.sha256(repr(named).encode()).hexdigest()[:32]}"
