"""Where the carcasses are estimated in parts, set the parts' sum beside the estimate of them all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from estimates.inputs import thaw
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.options import Options, no_progress
from estimates.methods.river.ratios import Evidence
from estimates.methods.river.recipe import Component, Recipe
from estimates.methods.river.total import Start, river_total
from estimates.one_sex import one_sex
from estimates.river.bases import base_of

_SEXES, _SIZES, _CLIPS = ("F", "M"), ("adult", "grilse"), ("no", "yes")
# The steps that put back the carcasses that a part left out. Others go beyond the study area.
_WITHIN_THE_SURVEY = {"ad-clips", "males", "grilse", "small", "split-size", "split-sex"}
_WORTH_A_WARNING = 0.05


class _Part(NamedTuple):
    component: Component
    start: Start
    frozen: Mapping[str, Any]
    evidence: list[Evidence]


def gap_in_words(parts: str, added: float, whole: float) -> str:
    gap = round(added) - round(whole)
    if not gap:
        return f"{parts} add up to the whole, {whole:,.0f}."
    return (
        f"{parts} come to {added:,.0f}, which is {abs(gap):,} {'more' if gap > 0 else 'fewer'} than "
        f"the {whole:,.0f} that the same carcasses give all at once. The parts do not add up to the whole."
    )


def parts_notices(
    frozen: Mapping[str, Any], starts: Sequence[Start], options: Options
) -> list[Notice]:
    parts = list(_carcass_parts(frozen, starts))
    if not _divide_the_whole(parts):
        return []
    if any(one_sex(thaw(parts[0].frozen["data"]))):  # then all of them at once are not the whole
        return []
    quick = replace(options, replicates=0)
    try:
        added, whole = _added(parts, quick), _all_at_once(parts, quick)
    except EstimateError:  # then there is nothing to set them beside
        return []
    if round(added) == round(whole):
        return []
    # A ratio from a trap is used because the carcasses are known to mislead.
    is_meant = any(step.counted_at for part in parts for step in part.component.steps)
    is_wide = abs(added - whole) > _WORTH_A_WARNING * whole
    return [
        Notice(
            "parts-differ",
            gap_in_words("Estimated in parts, the study area's fish", added, whole),
            "Each part is fitted to its own recaptures, and a share in a sample may not be the "
            "share in the run. For parts that add up, estimate all the carcasses and then split them.",
            "warning" if is_wide and not is_meant else "note",
            change=whole / added - 1 if added else None,
        )
    ]


def _carcass_parts(frozen: Mapping[str, Any], starts: Sequence[Start]) -> Iterator[_Part]:
    components = Recipe.from_dict(frozen["recipe"]).components
    for part, start, base, counts in zip(
        components, starts, frozen["bases"], frozen["evidence"], strict=True
    ):
        if part.base == "carcasses" and not part.subtract and base["data"]["kind"] == "carcasses":
            kept = [i for i, step in enumerate(part.steps) if step.kind in _WITHIN_THE_SURVEY]
            within = replace(part, steps=tuple(part.steps[i] for i in kept))
            yield _Part(within, start, base, [counts[i] for i in kept])


def _divide_the_whole(parts: list[_Part]) -> bool:
    """Whether they were estimated apart, and with their steps hold each kind of fish once."""
    if len(parts) == 1 and not _is_of_some_fish(parts[0].component):
        return False
    held = [
        (*kind, reach)
        for part in parts
        for kind in _kinds(part.component)
        for reach in _reaches(part)
    ]
    reaches = {reach for part in parts for reach in _reaches(part)}
    return bool(held) and sorted(held) == sorted(product(_SEXES, _SIZES, _CLIPS, reaches))


def _is_of_some_fish(part: Component) -> bool:
    return any(part.group) or bool(part.settings.get("ad_clip"))


def _kinds(part: Component) -> set[tuple[str, str, str]]:
    """The sexes, sizes and clips that are in a part once its steps are done."""
    size = part.size or ("adult" if part.min_length else "")
    own = (part.sex, size, part.settings.get("ad_clip", ""))
    sexes, sizes, clips = (
        (one,) if one else every for one, every in zip(own, (_SEXES, _SIZES, _CLIPS), strict=True)
    )
    kinds = set(product(sexes, sizes, clips))
    for step in part.steps:
        if step.kind == "ad-clips":
            kinds |= {(sex, size, "yes") for sex, size, _ in kinds}
        elif step.kind == "males":
            kinds |= {("M", size, clip) for _, size, clip in kinds if step.size in ("", size)}
        elif step.kind in ("grilse", "small"):
            kinds |= {(sex, "grilse", clip) for sex, _, clip in kinds if step.sex in ("", sex)}
    return kinds


def _reaches(part: _Part) -> Sequence[str]:
    return part.component.settings.get("reaches") or part.frozen["data"].get("reaches") or [""]


def _added(parts: list[_Part], options: Options) -> float:
    recipe = Recipe(tuple(part.component for part in parts))
    starts, evidence = [part.start for part in parts], [part.evidence for part in parts]
    return river_total(recipe, starts, evidence, options).estimate


def _all_at_once(parts: list[_Part], options: Options) -> float:
    """By the first part's method."""
    settings = dict(parts[0].frozen["settings"])
    settings |= dict.fromkeys(("sex", "size", "min_length", "ad_clip", "reaches"))
    if all(part.component.settings.get("reaches") for part in parts):
        settings["reaches"] = sorted({reach for part in parts for reach in _reaches(part)})
    whole, frozen = Component("All", "carcasses"), {**parts[0].frozen, "settings": settings}
    return float(base_of(whole).compute(frozen, whole, options, no_progress).values[0])
