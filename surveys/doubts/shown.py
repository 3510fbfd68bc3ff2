"""The doubts that a page showed. Its forms name them, so that later ones are never touched."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby

from surveys.sheets.problems import refusal

_RUN = re.compile(r"(\d{1,18})-(\d{1,18})v(\d{1,9})", re.ASCII)


def write_shown(doubts: Iterable[tuple[int, int]]) -> str:
    """From ids and versions. “4-90v1” is every id from 4 to 90, each in its first version."""
    runs = groupby(enumerate(sorted(doubts)), key=lambda each: (each[1][0] - each[0], each[1][1]))
    texts = []
    for (_, version), run in runs:
        ids = [pk for _, (pk, _) in run]
        texts.append(f"{ids[0]}-{ids[-1]}v{version}")
    return " ".join(texts)


class Shown:
    """A doubt whose facts have changed has another version, and so is not the one that was shown."""

    def __init__(self, text: str) -> None:
        self._runs: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for word in text.split():
            if not (run := _RUN.fullmatch(word)):
                raise refusal("bad-value", "The form is damaged. Reload the page and try again.")
            self._runs[int(run[3])].append((int(run[1]), int(run[2])))
        for runs in self._runs.values():
            runs.sort()

    def has(self, pk: int, version: int) -> bool:
        runs = self._runs[version]
        at = bisect_right(runs, pk, key=lambda run: run[0])
        return at > 0 and pk <= runs[at - 1][1]
