"""Seasons for the methods' tests: real, simulated and written out."""

import json
from dataclasses import replace
from functools import cache

import numpy as np

from benchmarks.hard_seasons import DESIGNS, hard_season
from estimates import inputs
from estimates.methods import registry
from estimates.methods.carcasses import Carcasses
from estimates.methods.options import Options
from estimates.methods.schedule import Schedule
from estimates.methods.simulate import Scenario, simulate
from estimates.methods.table import RecoveryTable
from surveys.sheets import escapemr

REAL = ("demo", "AR_2021", "FR_2021", "SRwinter_2021")
CONSTANT = {"capture": "1", "survival": "1"}
_SUFFIXES = {
    "histories": "CH",
    "chops": "Chops",
    "covariates": "Covariates",
    "intervals": "Intervals",
}


def real_files(shared, name):
    paths = {role: shared / f"data/escapemr/{name}_{end}.csv" for role, end in _SUFFIXES.items()}
    return {role: path for role, path in paths.items() if path.exists()}


@cache
def real(shared, name):
    paths = real_files(shared, name)
    files = {role: escapemr.File(path.name, path.read_bytes()) for role, path in paths.items()}
    return inputs.from_histories(escapemr.read_files(files))


def reference(shared, name):
    return json.loads((shared / "reference" / name).read_text())


def published_table(shared, file):
    cells = np.genfromtxt(shared / "reference" / file, delimiter=",", skip_header=1)
    recoveries = np.pad(np.nan_to_num(cells[:, 3:]).T, ((0, 1), (0, 0)))
    return RecoveryTable.build(cells[:, 1], np.nan_to_num(cells[:, 2]), recoveries)


def simulated(seed=0, **scenario):
    return simulate(Scenario(**scenario), np.random.default_rng(seed)).carcasses()


def hard(design, seed=1, with_flow=False, **changes):
    return hard_season(replace(DESIGNS[design], **changes), seed, with_flow)


def written(counts, **schedule):
    """From a count for each history, such as {"120": 5}."""
    histories = [[int(cell) for cell in history] for history in counts]
    return Carcasses.build(
        histories,
        counts=list(counts.values()),
        schedule=Schedule.build(len(histories[0]), **schedule),
    )


def thinned(data, share, seed):
    """The season of a smaller run: each carcass is kept with this chance."""
    kept = np.random.default_rng(seed).binomial(data.counts.astype(int), share)
    return replace(data, counts=kept.astype(float)).collapsed()


def with_nothing_in(data, *periods):
    histories = data.histories.copy()
    histories[:, list(periods)] = 0
    return replace(data, histories=histories).collapsed()


def run(method, data, **options):
    return registry.run(method, data, Options(**{"replicates": 0, "seed": 1} | options))


def notices(result):
    return {notice.code: notice for notice in result.warnings}
