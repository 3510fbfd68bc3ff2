import datetime as dt

from estimates.methods.options import Options
from estimates.methods.passage import Count, Records, Settings, run

MONDAY = dt.date(2024, 9, 2)


def day(index):
    return MONDAY + dt.timedelta(index)


def daily(fish, **fields):
    """None is a day off, recorded as zero."""
    return [
        Count(day(index), up or 0, fraction=float(up is not None), **fields)
        for index, up in enumerate(fish)
    ]


def estimate(counts, settings=None, replicates=400, **records):
    options = Options(replicates=replicates, seed=1)
    return run(Records(counts, **records), settings or Settings(), options)


def codes(result):
    return {notice.code for notice in result.warnings}


def column(result, name):
    return [row[name] for row in result.tables["periods"]]
