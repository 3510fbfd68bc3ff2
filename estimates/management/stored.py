"""`estimate --season`: the season's own figure, or a comparison that is set against it."""

from typing import Any

from estimates import choosing, runs, saved
from estimates.changes import Basis
from estimates.contrasts import Contrast, contrast
from estimates.figure import Role, SeasonFigure, figure_of
from estimates.management import flags, live_counts
from estimates.methods.river.recipe import Component, Recipe
from estimates.printing import Worked
from estimates.settings import INTERVAL_OPTIONS, RunSettings
from surveys.models import Season


def estimate(season: Season, options: dict[str, Any]) -> Worked:
    if flags.asks_for_live_counts(options):
        return _from_live_counts(season, options)
    settings = choosing.asked_for(season, options)
    frozen = runs.read_season(season, settings)
    label, result = runs.work_out(*runs.as_kept(season, settings, frozen))
    basis = Basis(settings, result, season.revision)
    return _placed(season, Worked(label, result), basis, choosing.is_saved(season, settings))


def _from_live_counts(season: Season, options: dict[str, Any]) -> Worked:
    shared = {n: v for n, v in saved.interval_options(season).items() if options[n] is None}
    part, label, result = live_counts.from_season(season, options | shared)
    settings = RunSettings.from_dict({name: (options | shared)[name] for name in INTERVAL_OPTIONS})
    basis = Basis(settings, _as_only_part(part, result), season.revision)
    return _placed(season, Worked(label, result), basis, is_saved=False)


def _as_only_part(part: Component, result: dict[str, Any]) -> dict[str, Any]:
    return result | {"recipe": Recipe((part,)).to_dict(), "components": [{"result": result}]}


def _placed(season: Season, worked: Worked, basis: Basis, is_saved: bool) -> Worked:
    figure = figure_of(season)
    against = contrast(figure.run, basis)
    # A final figure stands even where its setting would now give another.
    is_own = is_saved and not (season.is_locked and against and against.difference)
    added = {
        "role": Role.FIGURE if is_own else Role.COMPARISON,
        "against_figure": against.to_dict() if against and not is_own else None,
        "approved": figure.approval
        and {"estimate": figure.approval.run.estimate, "status": figure.approval.status},
    }
    words = _of_own(against) if is_own else _of_comparison(against)
    return Worked(worked.label, worked.result | added, (*words, *_of_approval(figure)))


def _of_own(against: Contrast | None) -> list[str]:
    if against is None or not against.difference:
        return ["This is the season's figure."]
    return [
        "This is the season's figure, from its records as they stand. The pages show "
        f"{against.figure:,.0f} until the season is estimated again."
    ]


def _of_comparison(against: Contrast | None) -> list[str]:
    if against is None:
        return ["This is a comparison. The season has no figure yet."]
    return [f"This is a comparison. {against.words}.", *(f"{each}." for each in against.reasons)]


def _of_approval(figure: SeasonFigure) -> list[str]:
    if (approval := figure.approval) is None:
        return []
    return [f"The approved figure is {approval.run.estimate:,.0f} fish ({approval.status})."]
