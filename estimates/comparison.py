"""Every mark-recapture method on the same carcasses."""

from dataclasses import replace
from typing import Any

from estimates.methods import registry
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, Progress
from estimates.methods.results import Result
from estimates.methods.table import SeasonData
from estimates.settings import RunSettings

_COMPARED_REPLICATES = 1000


def compare(
    result: Result, settings: RunSettings, data: SeasonData, progress: Progress
) -> list[dict[str, Any]]:
    subset, options, rows = settings.subset.apply(data), settings.options, []
    for index, method in enumerate(registry.METHODS.values()):
        progress(0.65 + 0.35 * index / len(registry.METHODS), "Running the other methods")
        defaults = {
            name: getattr(Options, name)
            for name in registry.METHOD_SETTINGS
            if name not in method.settings
        }
        shared = replace(
            options, replicates=min(options.replicates, _COMPARED_REPLICATES), **defaults
        )
        row: dict[str, Any] = {
            "method": method.name,
            "estimate": None,
            "lower": None,
            "upper": None,
            "note": "",
        }
        try:
            other = (
                result
                if method.name == result.method
                else registry.run(method.name, subset, shared)
            )
        except EstimateError as error:
            row["note"] = error.reason
        else:
            if other.method == method.name:
                row |= {
                    "estimate": other.estimate,
                    "lower": other.lower,
                    "upper": other.upper,
                    "note": method.caution,
                }
            else:
                row["note"] = "No model gave a sound fit."
        rows.append(row)
    return rows
