"""The bootstrap's speed on the three real seasons, beside R's mra where R can load it."""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.pages import Unavailable, shared_file, table
from estimates.methods import cjs
from estimates.methods.arrays import Array
from estimates.methods.results import ModelRow, Result

SEASONS = {
    "AR_2021": "American 2021",
    "FR_2021": "Feather 2021",
    "SRwinter_2021": "Sacramento winter 2021",
}
MODELS = [("1", "1"), ("length", "1"), ("1", "length"), ("length", "length")]
REPLICATES = 1000
_OUR_RUNS = 5
_MRA_FITS = 3


class Season(NamedTuple):
    histories: Array
    chops: Array
    sex: Array
    length: Array


def measure() -> str:
    version = mra_version()
    seasons = {label: _read(name) for name, label in SEASONS.items()}
    rows, selections = [], []
    for label, season in seasons.items():
        for capture, survival in MODELS:
            ours, result = _ours(season, capture, survival)
            assert result.model is not None
            loglik, default, lean = _mra(season, result.model)
            logliks = [f"{result.model.loglik:.3f}", f"{loglik:.3f}"]
            times = [f"{ours:.3f}", *_beside(default, ours), *_beside(lean, ours)]
            rows.append([label, capture, survival, *logliks, *times])
        ours, result = _ours(season, None, None)
        selections.append([label, len(result.periods), len(result.models), f"{ours:.2f}"])
    header = [
        "Season", "Capture", "Survival", "Our log-likelihood", "mra's", "Our 1,000 replicates (s)",
        "One mra fit (s)", "Times faster", "One lean mra fit (s)", "Times faster than lean",
    ]  # fmt: skip
    return f"""
# Speed of the Cormack-Jolly-Seber bootstrap

Our time is a whole call of `cjs.estimate` from arrays: collapsing, the fit, the tests of fit and
{REPLICATES:,} refitted replicates. It is the median of {_OUR_RUNS} calls. The time of `mra` {version} is the
median of {_MRA_FITS} calls of `F.cjs.estim` on the same carcasses, chops included, with length centred and
scaled. "Times faster" sets {REPLICATES:,} such fits against our one call. All are CPU seconds on one core.

Each `mra` fit starts 5% from the optimum, as a replicate could. A default fit also works out ĉ and
the variance of each period's abundance, which a replicate does not need. A lean fit is the quickest
that we could make `mra`: it is given ĉ, and uses the cheapest variance formulas.

{table(header, rows)}

## With the model selected

Fitting and ranking the candidates, then {REPLICATES:,} replicates shared among them.

{table(["Season", "Periods", "Models tried", "CPU seconds"], selections)}

The seasons are surveys by the California Department of Fish and Wildlife and its partners. The
benchmark needs R with `mra`; set `R_LIBS` if the package is in a library of its own.
"""


def _beside(theirs: float, ours: float) -> list[str]:
    if np.isnan(theirs):
        return ["fails", "–"]
    return [f"{theirs:.2f}", f"{REPLICATES * theirs / ours:,.0f}"]


def _read(name: str) -> Season:
    histories, chops, covariates = (
        pd.read_csv(shared_file(f"data/escapemr/{name}_{role}.csv"), index_col=0)
        for role in ("CH", "Chops", "Covariates")
    )
    sex, length = covariates.reindex(histories.index).to_numpy().T
    return Season(histories.to_numpy(), chops.to_numpy(int)[0], sex, length.astype(float))


def _ours(season: Season, capture: str | None, survival: str | None) -> tuple[float, Result]:
    seconds = []
    for seed in range(_OUR_RUNS):
        start = time.process_time()
        result = cjs.estimate(
            **season._asdict(), capture=capture, survival=survival, replicates=REPLICATES, seed=seed
        )
        seconds.append(time.process_time() - start)
    return median(seconds), result


def mra_version() -> str:
    if shutil.which("Rscript"):
        asked = ["Rscript", "-e", "library(mra); cat('\\n', format(packageVersion('mra')))"]
        reply = subprocess.run(asked, capture_output=True, text=True)
        if reply.returncode == 0:
            return reply.stdout.split()[-1]
    raise Unavailable("R cannot load mra (set R_LIBS to the library that holds it)")


def _mra(season: Season, model: ModelRow) -> tuple[float, ...]:
    """mra's log-likelihood, and the seconds of a default fit and of a lean one."""
    scaled = np.nan_to_num((season.length - np.nanmean(season.length)) / np.nanstd(season.length))
    chops = np.repeat(2 * np.eye(len(season.chops)), season.chops, axis=0)
    tagged = np.column_stack([scaled, season.histories])[season.histories.any(axis=1)]
    with tempfile.TemporaryDirectory() as folder:
        rows = np.vstack([tagged, np.pad(chops, ((0, 0), (1, 0)))])
        np.savetxt(Path(folder) / "rows.csv", rows, fmt="%.10g", delimiter=",")
        script = str(Path(__file__).with_suffix(".R"))
        command = ["Rscript", script, "rows.csv", model.capture, model.survival, str(_MRA_FITS)]
        command += [str(0.95 * coefficient.value) for coefficient in model.coefficients]
        reply = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return tuple(float(word) for word in reply.stdout.split()[-3:])
