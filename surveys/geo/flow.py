"""Which end of each chain is downstream."""

from collections import defaultdict
from collections.abc import Sequence

from surveys.geo import ASSUMED, CONFLUENCE
from surveys.geo.joining import Chain, junctions
from surveys.geo.mending import TOUCHING_M, confluences

_PROOF = 1e9  # outweighs any length of line that was merely drawn the other way


def from_the_mouth(chains: Sequence[Chain]) -> list[tuple[Chain, str]]:
    """Each chain from its downstream end, and what says so.

    A chain that ends on another's side flows into it. Chains that meet end to end have one outlet.
    Otherwise a file is taken to be drawn one way throughout: downstream, unless it shows the reverse.
    """
    touching = confluences(chains)
    known = {index: end for index, end in touching if (index, 1 - end) not in touching}
    habit = sum(chains[index].drawn * (1 if end else -1) for index, end in known.items())

    def support(mouths: dict[int, int]) -> float:
        drawn = sum(chains[index].drawn * (1 if end else -1) for index, end in mouths.items())
        proofs = sum(known.get(index) == end for index, end in mouths.items())
        return _PROOF * proofs + (drawn if habit >= 0 else -drawn)

    ends = junctions(chains, TOUCHING_M)
    found: dict[int, tuple[Chain, str]] = {}
    for index in (index for index in range(len(chains)) if index not in found):
        group = _mouths(ends, ends[index][0])
        numbers = [number for each in group for number in ends[each]]
        outlets = [number for number in numbers if numbers.count(number) == 1] or numbers
        for each, end in max((_mouths(ends, outlet) for outlet in outlets), key=support).items():
            end = known.get(each, end)
            basis = CONFLUENCE if each in known else ASSUMED
            found[each] = (chains[each].reversed() if end else chains[each], basis)
    return [found[index] for index in range(len(chains))]


def _mouths(ends: list[tuple[int, int]], outlet: int) -> dict[int, int]:
    """For each chain that would drain to this junction, its end that is nearer to it."""
    meeting = defaultdict(list)
    for index, numbers in enumerate(ends):
        for end, number in enumerate(numbers):
            meeting[number].append((index, end))
    mouths: dict[int, int] = {}
    waiting = [outlet]
    while waiting:
        for index, end in meeting[waiting.pop(0)]:
            if index not in mouths:
                mouths[index] = end
                waiting.append(ends[index][1 - end])
    return mouths
