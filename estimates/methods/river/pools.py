"""Fish by sex and size, and what each kind of step does to them.

Every array holds the estimate first, and then its replicates.
"""

from typing import TypeAlias

from estimates.methods.arrays import Array
from estimates.methods.river.recipe import SEXES, Step, bad_recipe

Group: TypeAlias = tuple[str, str]  # sex and size, blank where unknown. A size may be "large".
Pools: TypeAlias = dict[Group, Array]


def scale(pools: Pools, ratio: Array, step: Step) -> Pools:
    return {group: fish * ratio for group, fish in pools.items()}


def add_share(pools: Pools, ratio: Array, step: Step) -> Pools:
    return scale(pools, 1 + ratio, step)


def unchanged(pools: Pools, ratio: Array, step: Step) -> Pools:
    return pools


def add_males(pools: Pools, ratio: Array, step: Step) -> Pools:
    if any(sex != "F" for sex, _ in pools):
        raise bad_recipe(
            "It needs females alone, and males may be counted here already.",
            "Change the estimate that it starts from, and choose females as its Sex.",
        )
    if not (females := {size: fish for (_, size), fish in pools.items() if size != "grilse"}):
        raise bad_recipe("There are only grilse at this point.")
    males = [(("M", step.size or size), fish * ratio) for size, fish in females.items()]
    return merged([*pools.items(), *males])


def add_grilse(pools: Pools, ratio: Array, step: Step) -> Pools:
    chosen = _of_sex(pools, step.sex)
    if {size for _, size in chosen} != {"adult"}:
        raise bad_recipe(f"It needs adult {SEXES[step.sex]} alone, with no grilse among them yet.")
    sex = next(iter(chosen))[0] if len(chosen) == 1 else ""
    return merged([*pools.items(), *(((sex, "grilse"), f * ratio) for f in chosen.values())])


def add_small(pools: Pools, ratio: Array, step: Step) -> Pools:
    large = [group for group in _of_sex(pools, step.sex) if group[1] == "large"]
    if not large:
        raise bad_recipe(f"It needs large {SEXES[step.sex]}. Give the part a least length.")
    return merged(
        [((g[0], ""), fish * ratio) if g in large else (g, fish) for g, fish in pools.items()]
    )


def split_size(pools: Pools, ratio: Array, step: Step) -> Pools:
    whole = [group for group in _of_sex(pools, step.sex) if not group[1]]
    if not whole:
        raise bad_recipe(f"It needs {SEXES[step.sex]} of every size that are not split yet.")
    return _split(pools, {g: ((g[0], "grilse"), (g[0], "adult")) for g in whole}, ratio)


def split_sex(pools: Pools, ratio: Array, step: Step) -> Pools:
    whole = [group for group in pools if not group[0] and step.size in ("", group[1])]
    if not whole:
        raise bad_recipe("It needs fish that are not split by sex yet.")
    return _split(pools, {g: (("F", g[1]), ("M", g[1])) for g in whole}, ratio)


def without(pools: Pools, group: Group, fish: Array) -> Pools:
    """Take fish from their own group, or else in proportion from those that could hold them."""
    fitting = [
        g for g in pools if all(a == b or not (a and b) for a, b in zip(g, group, strict=True))
    ]
    if group in pools and pools[group][0] >= fish[0]:
        fitting = [group]
    held = sum(float(pools[g][0]) for g in fitting)
    if fish[0] > held * (1 + 1e-9):
        raise bad_recipe("More fish are subtracted than added.", "Check the parts.")
    return pools | {g: pools[g] - fish * pools[g][0] / held for g in fitting if held}


def merged(parts: list[tuple[Group, Array]]) -> Pools:
    pools: Pools = {}
    for group, fish in parts:
        pools[group] = pools[group] + fish if group in pools else fish
    return pools


def _of_sex(pools: Pools, sex: str) -> Pools:
    return {group: fish for group, fish in pools.items() if sex in ("", group[0])}


def _split(pools: Pools, into: dict[Group, tuple[Group, Group]], share: Array) -> Pools:
    parts = [(group, fish) for group, fish in pools.items() if group not in into]
    for group, (first, second) in into.items():
        parts += [(first, pools[group] * share), (second, pools[group] * (1 - share))]
    return merged(parts)
