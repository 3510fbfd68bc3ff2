"""Drop chains that only repeat others, and bridge the gaps between chains of one name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from surveys.geo import Point
from surveys.geo.joining import Chain, end_to_end
from surveys.geo.network import Course, Network, in_space

TOUCHING_M = 30.0
_WIDEST_GAP_M = 2000.0
_WIDEST_SHARE = 0.25  # of the two chains' length. Two small creeks of one name are not one creek
_REPEATING_M = 2.0
_NEIGHBOURS = 6


class Gap(NamedTuple):
    place: Point
    metres: float


def network_of(chains: Sequence[Chain]) -> Network:
    return Network([Course(chain.points) for chain in chains])


def without_repeats(chains: Sequence[Chain]) -> list[Chain]:
    """Such as reaches that are drawn on top of the centre line, or of each other."""
    ordered = sorted(chains, key=lambda chain: -chain.length)
    network = network_of(ordered)

    def is_repeat(index: int, chain: Chain) -> bool:
        first, last = (network.lines_near(chain.end(end), TOUCHING_M) for end in (0, 1))
        if not (first.keys() & range(index) and last.keys() & range(index)):
            return False
        longer = [network.courses[line] for line in sorted({*first, *last}) if line < index]
        return bool(Network(longer).nearest(network.courses[index].points).off.max() < _REPEATING_M)

    return [chain for index, chain in enumerate(ordered) if not is_repeat(index, chain)]


def confluences(chains: Sequence[Chain]) -> dict[tuple[int, int], int]:
    """By chain and end, the chain whose side that end touches."""
    network, found = network_of(chains), {}
    for index, chain in enumerate(chains):
        for end in (0, 1):
            for other, along in network.lines_near(chain.end(end), TOUCHING_M).items():
                if other != index and TOUCHING_M < along < chains[other].length - TOUCHING_M:
                    found[index, end] = other
    return found


def bridged(chains: Sequence[Chain]) -> tuple[list[Chain], list[Gap]]:
    """The narrowest gaps are bridged first. An end is numbered twice its chain's number, or one more."""
    taken = {2 * index + end for index, end in confluences(chains)}
    group = list(range(len(chains)))
    lengths = [chain.length for chain in chains]
    across: dict[int, int] = {}
    gaps = []

    def root(index: int) -> int:
        while group[index] != index:
            group[index] = group[group[index]]
            index = group[index]
        return index

    for metres, first, second in sorted(_near_ends(chains)):
        one, other = root(first // 2), root(second // 2)
        is_narrow = metres <= max(TOUCHING_M, _WIDEST_SHARE * (lengths[one] + lengths[other]))
        if is_narrow and one != other and not taken & {first, second}:
            taken |= {first, second}
            across |= {first: second, second: first}
            group[other], lengths[one] = one, lengths[one] + lengths[other]
            gaps.append(Gap(chains[first // 2].end(first % 2), metres))
    return list(_walked(chains, across)), gaps


def _near_ends(chains: Sequence[Chain]) -> Iterator[tuple[float, int, int]]:
    for name in {chain.name for chain in chains}:
        ends = [end for end in range(2 * len(chains)) if chains[end // 2].name == name]
        places = in_space([chains[end // 2].end(end % 2) for end in ends])
        apart, nearest = KDTree(places).query(
            places, _NEIGHBOURS, distance_upper_bound=_WIDEST_GAP_M
        )
        for at, rank in np.argwhere(np.isfinite(apart)):
            yield float(apart[at, rank]), ends[at], ends[nearest[at, rank]]


def _walked(chains: Sequence[Chain], across: dict[int, int]) -> Iterator[Chain]:
    walked: set[int] = set()
    for start in range(2 * len(chains)):
        if start in across or start // 2 in walked:
            continue
        path = []
        end: int | None = start
        while end is not None:
            walked.add(end // 2)
            path.append(chains[end // 2].reversed() if end % 2 else chains[end // 2])
            end = across.get(end ^ 1)  # the chain's other end
        yield end_to_end(path)
