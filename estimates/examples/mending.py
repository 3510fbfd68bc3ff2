"""Examples that 0.1.0 loaded credit a sum of ours to a report. This corrects the words.

No figure, approval or approved report changes, and no estimate goes out of date.
"""

import json

from estimates.examples.printed import GOUGH, KANO, PRINTED
from estimates.models import EstimateRun
from surveys.changes.journal import Journal
from surveys.ledgers.kinds import LEDGERS
from surveys.models import PrintedFigure, Program, Season

_OLD_NAME = "Published in-river total"
_SUMS = {"klamath-fall-2017": (6244, GOUGH), "american-fall-2003": (163742, KANO)}


def mend(program: Program) -> None:
    seasons = Season.objects.filter(stream__program=program, slug__in=PRINTED)
    for season in seasons.filter(reportedfigure__name=_OLD_NAME):
        # History shows whether this was done before, even if someone has removed the rows since.
        if PrintedFigure.history.filter(season=season).exists():
            continue
        journal = Journal(None)
        for row in PRINTED[season.slug]:
            (values,) = LEDGERS["printed"].read_row(row._asdict())
            journal.save(PrintedFigure(season=season, **values))
        if season.slug in _SUMS:
            _credit_the_sum_to_us(season, journal)


def _credit_the_sum_to_us(season: Season, journal: Journal) -> None:
    fish, source = _SUMS[season.slug]
    figure = season.reportedfigure_set.filter(name=_OLD_NAME, estimate=fish, source=source).first()
    if figure is None:
        return
    figure.source = f"Our sum of figures in {source}"
    journal.save(figure)
    old, new = f", as reported in {source}", f": our sum of figures, each as reported in {source}"
    for run in season.estimaterun_set.filter(totals__is_reported=True):
        parts = run.result["components"]
        if (parts[0]["name"], parts[0]["result"]["estimate"]) == (_OLD_NAME, fish):
            result = json.loads(json.dumps(run.result).replace(old, new))
            same = EstimateRun.objects.filter(pk=run.pk)
            same.update(label=run.label.replace(old, new), result=result)
