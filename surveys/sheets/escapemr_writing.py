"""A season as escapeMR's files. They hold sex and length, and no other trait."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

import numpy as np
from numpy.typing import NDArray

from surveys.sheets.histories import Histories
from surveys.sheets.values import tag_key
from surveys.sheets.writing import to_csv

_SPARE_TAG = "untagged-"


def write_files(season: Histories) -> dict[str, str]:
    """The text of each file, by role."""
    return {role: to_csv(rows) for role, rows in file_rows(season).items()}


def file_rows(season: Histories) -> dict[str, Iterable[Sequence[object]]]:
    """The rows of each file, by role. The long files' rows are made as they are read."""
    periods = list(range(1, season.periods + 1))
    listed = _needs_a_row(season)
    chops = np.array(season.chops) + season.counts[~listed].astype(int) @ (
        season.cells[~listed] == 2
    )
    files: dict[str, Iterable[Sequence[object]]] = {
        "histories": _histories(season, listed, periods),
        "chops": [["SurveyMetaID", *periods], [1, *chops.tolist()]],
        "covariates": _covariates(season, listed),
    }
    for role, row in (("intervals", season.intervals), ("subsampling", season.sampling)):
        if row and set(row) != {1}:
            files[role] = [periods[: len(row)], row]
    return files


def _needs_a_row(season: Histories) -> NDArray[np.bool_]:
    """The others are chops of which nothing is known, which escapeMR takes as counts."""
    described = [
        bool(tag or traits.sex or traits.fork_length_mm)
        for tag, traits in zip(season.tags, season.traits, strict=True)
    ]
    return np.asarray(np.array(described, dtype=bool) | (season.cells == 1).any(axis=1))


def _named_fish(season: Histories, listed: NDArray[np.bool_]) -> Iterator[tuple[str, int]]:
    """Each fish's tag and row. One with no tag is given a name that no tag has."""
    taken = {key for key in map(tag_key, season.tags) if key.startswith(tag_key(_SPARE_TAG))}
    spare = (name for n in count(1) if tag_key(name := f"{_SPARE_TAG}{n}") not in taken)
    for row in map(int, np.flatnonzero(listed)):
        for _ in range(int(season.counts[row])):
            yield season.tags[row] or next(spare), row


def _histories(
    season: Histories, listed: NDArray[np.bool_], periods: list[int]
) -> Iterator[list[object]]:
    yield ["DiscTag", *periods]
    for name, row in _named_fish(season, listed):
        yield [name, *season.cells[row].tolist()]


def _covariates(season: Histories, listed: NDArray[np.bool_]) -> Iterator[list[object]]:
    yield ["DiscTag", "sex", "length"]
    for name, row in _named_fish(season, listed):
        traits = season.traits[row]
        yield [name, traits.sex or "NA", traits.fork_length_mm or "NA"]
