"""Turn a method's arithmetic into a Result, the same way for every method."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import Array
from estimates.methods.bootstrap import Bootstrap, calibrate
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError, Notice, warnings_first
from estimates.methods.options import Options, Progress
from estimates.methods.results import PeriodRow, Result
from estimates.methods.schedule import plain_list
from estimates.methods.table import Cells, RecoveryTable, SeasonData


class Series(NamedTuple):
    """Estimates by period, then replicate. NaN marks a period that the method does not estimate."""

    arrivals: Array
    abundance: Array | None = None
    capture: Array | None = None
    survival: Array | None = None

    @property
    def total(self) -> Array:
        return np.asarray(np.nansum(self.arrivals, axis=0))


def table_replicates(
    table: RecoveryTable,
    formula: Callable[[Cells], Series],
    options: Options,
    progress: Progress,
) -> Array:
    """Calibrated replicates of a closed formula on the mark-recovery table."""
    draws = table_draws(table, formula, Bootstrap(options, progress))
    return calibrate(draws, float(formula(table.cells()).total[0]), options)


def table_draws(
    table: RecoveryTable, formula: Callable[[Cells], Series], bootstrap: Bootstrap
) -> Array:
    def statistic(weights: Array) -> Array:
        cells = table.cells(weights)
        return np.where(cells.recoveries.any(axis=(0, 1)), formula(cells).total, np.nan)

    return bootstrap.draw(table.counts, statistic, bootstrap.options.replicates, len(table.fixed))


def summarise(
    method: str,
    data: SeasonData,
    table: RecoveryTable,
    series: Series,
    replicates: Array,
    options: Options,
    notices: Iterable[Notice] = (),
    *,
    handled: float | None = None,
    **extra: Any,
) -> Result:
    """`handled` is the number of different fish, where lost tags made some count twice."""
    least = table.handled if handled is None else float(handled)
    estimate = float(series.total[0])
    if not np.isfinite(estimate) or estimate <= 0:
        raise EstimateError(
            "no-estimate",
            f"These data are too thin for {method}: its formula gives no positive number.",
            "Try Cormack-Jolly-Seber or Petersen, or report the carcasses handled as a minimum count.",
        )
    shares = {"handled_share": min(least / estimate, 1.0)}
    shares["inferred_share"] = 1 - shares["handled_share"]
    extra["details"] = {**extra.get("details", {}), **shares}
    if isinstance(data, Carcasses) and data.share_cv:
        rng = np.random.default_rng(options.seed).spawn(1)[0]  # apart from the bootstrap's draws
        replicates = replicates * rng.lognormal(0, data.share_cv, len(replicates))
    # The run cannot be smaller than the number of fish that the crews touched.
    replicates = np.maximum(replicates, least if estimate > least else 0.0)
    replicates.flags.writeable = False
    se = lower = upper = None
    if len(replicates) >= max(2, options.replicates / 2):
        # Sorted, so that rounding cannot make it depend on the order of the draws.
        se = float(np.sort(replicates).std(ddof=1))
        low, high = np.quantile(replicates, [(1 - options.level) / 2, (1 + options.level) / 2])
        lower, upper = min(float(low), estimate), max(float(high), estimate)
    warnings = [
        *notices,
        *diagnostics.below_handled(estimate, least),
        *diagnostics.survey_notices(data, table),
        *diagnostics.replicate_notices(options.replicates, len(replicates), se is not None),
        *data.notices,
    ]
    return Result(
        method=method,
        estimate=estimate,
        se=se,
        lower=lower,
        upper=upper,
        level=options.level,
        replicates=replicates,
        replicates_requested=options.replicates,
        handled=table.handled,
        periods=_period_rows(table, series),
        recoveries=table.observed.recoveries,
        warnings=warnings_first(warnings),
        **extra,
    )


def _period_rows(table: RecoveryTable, series: Series) -> tuple[PeriodRow, ...]:
    cells, schedule = table.observed, table.schedule
    columns = {
        "period": schedule.numbers,
        "examined": cells.examined,
        "marked": cells.marked,
        "recaptured": cells.recaptured,
        "chopped": np.maximum(cells.examined - cells.marked, 0),
        "sampling_rate": schedule.sampling,
        "interval": np.append(schedule.intervals, np.nan),
    } | {name: values[:, 0] for name, values in series._asdict().items() if values is not None}
    rows = zip(*(plain_list(values) for values in columns.values()), strict=True)
    return tuple(PeriodRow(**dict(zip(columns, row, strict=True))) for row in rows)


def pad(values: Array, before: int = 0, after: int = 0) -> Array:
    """Add periods with no estimate."""
    return np.pad(values, ((before, after), (0, 0)), constant_values=np.nan)
