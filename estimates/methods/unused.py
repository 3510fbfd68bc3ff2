"""Notes on what was given for an estimate, and which its method has no use for."""

from collections.abc import Iterator

from estimates.methods.carcasses import Carcasses
from estimates.methods.cjs.terms import Model
from estimates.methods.notices import AUTO_OR_SMOOTH, Notice
from estimates.methods.options import Options
from estimates.methods.results import Result
from estimates.methods.table import SeasonData

_NO_BOOTSTRAP = ("smooth", "latent")
_COUNTS_ONLY = ("jolly-seber", "jolly-seber-superpopulation", "schaefer", "petersen")
_ON_A_TABLE = (*_COUNTS_ONLY, "latent")


def unused_notices(result: Result, data: SeasonData, options: Options) -> Iterator[Notice]:
    method = result.method
    if options.interval == "percentile" and options.replicates and method in _NO_BOOTSTRAP:
        yield _note(
            f"The percentile interval was not used, since {method} has no bootstrap.",
            "Use Cormack-Jolly-Seber for the plain percentile interval.",
        )
    if not isinstance(data, Carcasses):
        return
    if data.tag_checks and method in _ON_A_TABLE:
        yield _note(
            f"Second tags were not used, since {method} takes every tag to stay on.",
            f"Use {AUTO_OR_SMOOTH}, which allow for lost tags. If any were lost, this is too high.",
        )
    if (data.schedule.sampling > 1).any() and method in _COUNTS_ONLY:
        yield _note(
            f"The sampling rates were not used, since {method} takes the counts as they stand.",
            f"Use {AUTO_OR_SMOOTH}, which allow for them. Treat this figure as rough.",
        )


def unused_flow(result: Result) -> Iterator[Notice]:
    """For readings given with this estimate alone. A stored season has its own for every method."""
    models = [Model.parse(row.capture, row.survival) for row in result.models]
    has_term = any("flow" in model.capture + model.survival for model in models)
    was_selected = len(models) > 1
    if result.method != "smooth" and not (has_term or was_selected):
        lacking = "this model" if result.model else result.method
        yield _note(
            f"The flow readings were not used, since {lacking} has no term for flow.",
            f"Use {AUTO_OR_SMOOTH}, or name a Cormack-Jolly-Seber model with flow.",
        )


def unused_intervals(result: Result) -> Iterator[Notice]:
    if result.method in _ON_A_TABLE and len({row.interval for row in result.periods[:-1]}) > 1:
        yield _note(
            f"The intervals were not used, since {result.method} takes them to be equal.",
            f"Use {AUTO_OR_SMOOTH}, which allow for them.",
        )


def _note(message: str, remedy: str) -> Notice:
    return Notice("not-used", message, remedy, "note")
