"""Every mark-recapture method on the same carcasses."""

from dataclasses import asdict, replace
from typing import Any

from estimates.methods import registry
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, Progress
from estimates.methods.results import Candidate, Result
from estimates.methods.table import SeasonData
from estimates.settings import RunSettings

_COMPARED_REPLICATES = 1000


def compare(
    result: Result, settings: RunSettings, data: SeasonData, progress: Progress
) -> list[dict[str, Any]]:
    subset, options, rows = settings.subset.apply(data), settings.options, []
    known = {result.method: Candidate.of(result)}
    if result.choice:
        known = {each.method: each for each in result.choice.candidates if each.estimate} | known
    # A result that `auto` chose already stands in the table, under the method that it took.
    methods = [m for m in registry.METHODS.values() if m.name != registry.AUTO or not result.choice]
    for index, method in enumerate(methods):
        progress(0.65 + 0.35 * index / len(methods), "Running the other methods")
        if method.name in known:
            found, note = known[method.name], method.caution
        else:
            found, note = _run(method, subset, options)
        rows.append(asdict(found) | {"method": method.name, "note": note})
    return rows


def _run(method: registry.Method, data: SeasonData, options: Options) -> tuple[Candidate, str]:
    """Its figures, and a note on them or on why there are none."""
    defaults = {
        name: getattr(Options, name)
        for name in registry.METHOD_SETTINGS
        if name not in method.settings
    }
    shared = replace(options, replicates=min(options.replicates, _COMPARED_REPLICATES), **defaults)
    try:
        other = registry.run(method.name, data, shared)
    except EstimateError as error:
        return Candidate(method.name), error.reason
    if other.choice:
        return Candidate.of(other), other.choice.reason
    if other.method != method.name:
        return Candidate(method.name), "No model gave a sound fit."
    return Candidate.of(other), method.caution
