"""`estimate --live-counts`, and a stored season's live counts by a method that is named."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.core.management import CommandError

from estimates import runs
from estimates.management import live_file
from estimates.management.flags import LIVE_FLAGS
from estimates.methods import live
from estimates.methods.notices import Notice
from estimates.methods.options import no_progress
from estimates.methods.river.recipe import Component
from estimates.river import live as base
from estimates.river.observations import Observations
from estimates.river.recipes import stored_recipe
from estimates.settings import RunSettings
from surveys.changes.writing import holding
from surveys.ledgers.kinds import LEDGERS
from surveys.ledgers.mile_reaches import miles_in
from surveys.management import reading
from surveys.models import Season
from surveys.review import count_held

Estimated = tuple[str, dict[str, Any]]  # the label and the result


def from_file(options: dict[str, Any]) -> Estimated:
    settings, shared = base.settings_from(_given(options)), _shared_settings(options)
    method, notices = _method(options["method"], settings)
    answers = reading.from_flags(options, LEDGERS["live-counts"].layout)
    counts = _between(live_file.read_counts(options["live_counts"], answers, notices), options)
    result = live.run(method, counts, settings, shared.options)
    used = dict.fromkeys(row["reach"] for row in result.tables["periods"])
    notices += base.overlap_notices(base.overlapping({r: m for r in used if (m := miles_in(r))}))
    result = replace(result, warnings=(*result.warnings, *notices))
    return base.label(result), result.to_dict()


def from_season(season: Season, options: dict[str, Any]) -> tuple[Component, str, dict[str, Any]]:
    """The recipe's steps are not followed. Its dates hold, and its settings fill in for flags."""
    shared, recipe = _shared_settings(options), stored_recipe(season)[0]
    own = [each for each in recipe.components if each.base in live.LABELS]
    kept = own[0] if len(own) == 1 else None
    given = _given(options)
    method, notices = _method(
        options["method"] or (kept.base if kept else None), base.settings_from(given)
    )
    if kept and (borrowed := _borrowed(kept, method, given)):
        message = f"From the season's saved setting: {', '.join(borrowed).replace('_', ' ')}."
        notices.append(Notice("from-recipe", message, level="note"))
        given |= borrowed
    component = Component(kept.name if kept else live.LABELS[method], method, settings=given)
    dates = {name: options[name] for name in ("start_date", "end_date") if options[name]}
    with holding(season):
        seen = Observations(season, replace(recipe, components=(component,), **dates))
        frozen, held = base.gather(seen, component), count_held(season)
    start = base.compute(frozen, component, shared.options, no_progress)
    result = replace(start.result, warnings=(*start.result.warnings, *notices))
    return component, start.label, runs.with_held_rows(result.to_dict(), {"held": held})


def _given(options: dict[str, Any]) -> dict[str, Any]:
    flags = {name: options[name] for name in (*LIVE_FLAGS, "reaches")}
    return {
        name: value for name, value in flags.items() if value is not None and value is not False
    }


def _borrowed(kept: Component, method: str, given: dict[str, Any]) -> dict[str, Any]:
    """A value that is given again does not keep the old one's CV or source."""
    return {
        name: value
        for name, value in kept.settings.items()
        if name in live.settings.SETTINGS_OF[method] and not name.startswith(tuple(given))
    }


def _shared_settings(options: dict[str, Any]) -> RunSettings:
    own = dict.fromkeys(("method", "reaches", "start_date", "end_date"))
    if not (settings := RunSettings.from_dict(options | own)).is_unchosen:
        raise CommandError("Of the models and subsets, live counts take only dates and --reaches.")
    return settings


def _method(named: str | None, settings: live.Settings) -> tuple[str, list[Notice]]:
    if named and named not in live.LABELS:
        raise CommandError(f"For live counts, --method is one of: {', '.join(live.LABELS)}.")
    if named:
        return named, []
    others = " or ".join(name for name in live.LABELS if name != settings.implied_method)
    message = f"No method was named, so {settings.implied_method} was used."
    return settings.implied_method, [
        Notice("default-method", message, f"Or name {others}.", "note")
    ]


def _between(counts: list[live.Count], options: dict[str, Any]) -> list[live.Count]:
    first, last = options["start_date"] or date.min, options["end_date"] or date.max
    if (first, last) != (date.min, date.max) and any(isinstance(c.day, int) for c in counts):
        raise CommandError(
            "The file's days are numbers, so --start-date and --end-date cannot apply."
        )
    return [c for c in counts if isinstance(c.day, int) or first <= c.day <= last]
