"""How the interval of a carcass estimate, and of a total, was made."""

from collections.abc import Iterator

from estimates.models import EstimateRun
from estimates.run_parts import Part, StoredResult
from reports import references as works
from reports.document import Block, Equation, Text

_NOT_RESAMPLED = {
    "smooth": (
        "The smooth model's interval is log-normal in the number of carcasses that were never "
        "seen, with a variance from the delta method."
    ),
    "latent": "The latent variable model's interval is the central part of its posterior.",
}
_WIDENED_BY_FIT = {"cjs", "cjs-complete", "auc"}


def intervals(run: EstimateRun, parts: list[Part]) -> Iterator[Block]:
    if run.lower is None:
        return
    tagged = [p.result for p in parts if p.result.periods and p.result.lower is not None]
    methods = {result.method for result in tagged}
    yield from (Text(words) for method, words in _NOT_RESAMPLED.items() if method in methods)
    if resampled := [result for result in tagged if result.method not in _NOT_RESAMPLED]:
        yield from _bootstrap(run, resampled)
    if len(parts) > 1 or parts[0].steps:
        yield Text(
            f"Uncertainty was carried to the total in {run.settings['replicates']:,} replicates. "
            "In each, the parts were drawn independently, and every ratio that came from counts "
            f"was drawn afresh from them. The {run.level:.0%} interval is the central "
            f"{run.level:.0%} of the replicates' totals."
        )


def _bootstrap(run: EstimateRun, results: list[StoredResult]) -> Iterator[Block]:
    opening = (
        f"The {run.level:.0%} interval of a carcass estimate is from a bootstrap ({works.MANLY}) "
        f"of {run.settings['replicates']:,} replicates, each of which was estimated afresh."
    )
    if any(len(result.models) > 1 and result.method.startswith("cjs") for result in results):
        opening += " The better models supplied replicates in proportion to their weights."
    if run.settings["interval"] == "percentile":
        yield Text(
            f"{opening} As in {works.BERGMAN.by_name}, the carcasses were resampled with their "
            "number fixed, and the limits are percentiles of the replicates."
        )
        return
    yield Text(
        f"{opening} The number of carcasses with each history was drawn from a Poisson "
        "distribution. That also varies the size of the run, which was fixed, so the replicates "
        "were rescaled before their percentiles were taken."
    )
    is_widened = any(result.method in _WIDENED_BY_FIT for result in results)
    lack_of_fit = (r"\hat{c}\,", " The lack of fit, ĉ, is taken as 1 if it is under 1.1.")
    factor, meaning = lack_of_fit if is_widened else ("", "")
    yield Equation(
        r"E_b' = \hat{E} + (E_b - \hat{E}) \sqrt{" + factor + r"(1 - \hat{E} / V)}",
        "where Ê is the estimate, E and E′ are replicate b before and after rescaling, and V is "
        f"the variance of the replicates. The last bracket is at least 0.05.{meaning}",
    )
