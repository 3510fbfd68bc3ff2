"""Pieces of line, in no order or direction, joined by their ends into unbranched chains."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from surveys.geo import Point
from surveys.geo.network import in_space, steps_of

_SAME_PLACE_M = 1.0


@dataclass(frozen=True, eq=False)
class Chain:
    points: list[Point]
    name: str  # only pieces of one name are joined
    title: str  # what its longest piece was called, whatever it was joined by
    drawn: float  # the metres of it that were drawn from first to last, less those drawn back

    @cached_property
    def length(self) -> float:
        return float(steps_of(self.points).sum())

    def end(self, which: int) -> Point:
        return self.points[-1 if which else 0]

    def reversed(self) -> "Chain":
        return Chain(self.points[::-1], self.name, self.title, -self.drawn)


def piece(points: list[Point], name: str, title: str) -> Chain:
    return Chain(points, name, title, float(steps_of(points).sum()))


def end_to_end(chains: Sequence[Chain]) -> Chain:
    points = list(chains[0].points)
    for chain in chains[1:]:
        points += chain.points[chain.points[0] == points[-1] :]
    longest = max(chains, key=lambda chain: chain.length)
    return Chain(points, longest.name, longest.title, sum(chain.drawn for chain in chains))


def junctions(chains: Sequence[Chain], metres: float) -> list[tuple[int, int]]:
    """For each chain, a number for its first end and its last. Ends this near share a number."""
    ends, which = np.unique(
        [chain.end(end) for chain in chains for end in (0, 1)], axis=0, return_inverse=True
    )
    pairs = KDTree(in_space(ends)).query_pairs(metres, output_type="ndarray")
    touching = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(ends), len(ends)))
    numbers = connected_components(touching, directed=False)[1][which.ravel()]
    return [(first, last) for first, last in numbers.reshape(-1, 2).tolist()]


class _Step(NamedTuple):
    """A piece, as it is walked from one junction to another."""

    piece: int
    start: int
    end: int
    is_backwards: bool


def join(pieces: Sequence[Chain]) -> Iterator[Chain]:
    """Where pieces branch, the longest way from the outlet comes first, and then each branch."""
    graph = _Graph(pieces)
    unused, reached = set(range(len(pieces))), set[int]()
    for junction in graph.steps:
        if junction not in reached:
            for path in graph.paths(graph.outlet(junction), reached):
                unused -= {step.piece for step in path}
                yield end_to_end([graph.walked(step) for step in path])
    yield from (pieces[index] for index in sorted(unused))  # each is the long way round an island


class _Graph:
    def __init__(self, pieces: Sequence[Chain]) -> None:
        self.pieces = pieces
        self.steps: dict[int, list[_Step]] = defaultdict(list)
        for index, (first, last) in enumerate(junctions(pieces, _SAME_PLACE_M)):
            self.steps[first].append(_Step(index, first, last, False))
            self.steps[last].append(_Step(index, last, first, True))

    def walked(self, step: _Step) -> Chain:
        return self.pieces[step.piece].reversed() if step.is_backwards else self.pieces[step.piece]

    def shortest(self, start: int) -> dict[int, _Step | None]:
        """The last step of the shortest way to each junction, the nearest first."""
        found: dict[int, _Step | None] = {start: None}
        waiting = [(self.pieces[step.piece].length, step) for step in self.steps[start]]
        heapq.heapify(waiting)
        while waiting:
            distance, step = heapq.heappop(waiting)
            if step.end not in found:
                found[step.end] = step
                for onward in self.steps[step.end]:
                    heapq.heappush(waiting, (distance + self.pieces[onward.piece].length, onward))
        return found

    def outlet(self, junction: int) -> int:
        """In a network that was all drawn one way, one tip is unlike the others."""
        connected = self.shortest(junction)
        tips = [self.steps[each][0] for each in connected if len(self.steps[each]) == 1]
        for is_backwards in (True, False):
            if len(odd := [tip for tip in tips if tip.is_backwards == is_backwards]) == 1:
                return odd[0].start
        return list(connected)[-1]

    def paths(self, outlet: int, reached: set[int]) -> Iterator[list[_Step]]:
        ways = self.shortest(outlet)
        reached.add(outlet)
        for junction in reversed(ways):
            path = []
            while junction not in reached and (step := ways[junction]):
                reached.add(junction)
                path.append(step)
                junction = step.start
            if path:
                yield path[::-1]
