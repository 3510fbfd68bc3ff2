"""Recipes to start from."""

from typing import NamedTuple

from estimates.methods.river.recipe import Component, Recipe, Step


class Preset(NamedTuple):
    label: str
    about: str
    recipe: Recipe


def count_of(kind: str, name: str, destination: str, place: str = "") -> Component:
    return Component(name, "count", destination, settings={"kind": kind, "place": place})


def _by_sex(kind: str, **options: str) -> tuple[Step, ...]:
    return tuple(Step.from_dict({"kind": kind, "sex": sex, **options}) for sex in "FM")


_LARGE_FEMALES = Component(
    "In-river spawners",
    "carcasses",
    sex="F",
    min_length=610,
    settings={"ad_clip": "no"},
    steps=(
        Step("ad-clips"),
        Step("redds"),
        Step("males", counted_at="trap"),
        *_by_sex("small"),
        *_by_sex("split-size"),
    ),
)
_KLAMATH_REDDS = Component(
    "Redd survey area",
    "redds",
    sex="F",
    settings={"area": "outside"},
    steps=(
        Step("males", size="adult", value=1),
        Step("split-size", sex="F", counted_at="scales"),
        Step("grilse", sex="M", counted_at="scales"),
    ),
)
_KLAMATH_CARCASSES = Component(
    "Carcass survey area",
    "carcasses",
    steps=(Step("split-sex"), *_by_sex("split-size", counted_at="scales")),
)

PRESETS = {
    "plain": Preset(
        "Plain estimate",
        "The carcass estimate as it stands. Add a hatchery count or harvest to it if you have one.",
        Recipe((Component("In-river spawners", "carcasses"),)),
    ),
    "adults-and-grilse": Preset(
        "Adults plus grilse",
        "Estimate the adults, and add grilse in their share of the fresh carcasses.",
        Recipe(
            (Component("In-river spawners", "carcasses", size="adult", steps=(Step("grilse"),)),)
        ),
    ),
    "expanded-by-redds": Preset(
        "Carcasses, expanded by redds",
        "The study area's estimate, times all redds over those inside it.",
        Recipe((Component("In-river spawners", "carcasses", steps=(Step("redds"),)),)),
    ),
    "upper-sacramento": Preset(
        "Upper Sacramento",
        "Large unclipped females, expanded for ad-clips, redds outside the study area, males at "
        "a trap and small fish, plus broodstock and harvest.",
        Recipe(
            (
                _LARGE_FEMALES,
                count_of("broodstock", "Taken for the hatchery", "hatchery"),
                count_of("harvest", "Angler harvest", "harvest"),
            )
        ),
    ),
    "klamath": Preset(
        "Klamath carcasses plus redds",
        "The carcass estimate, plus a female and an adult male for each redd outside the study "
        "area, and jacks by scale ages.",
        Recipe((_KLAMATH_CARCASSES, _KLAMATH_REDDS)),
    ),
    "redds": Preset(
        "Redds times fish per redd",
        "Two fish for each redd. Some streams use 2.5 or 2.74.",
        Recipe((Component("In-river spawners", "redds", steps=(Step("factor", value=2),)),)),
    ),
    "redds-with-trials": Preset(
        "Redds, corrected by observer trials",
        "Redds divided by one plus the trials' net error, and then two fish for each.",
        Recipe(
            (
                Component(
                    "In-river spawners",
                    "redds",
                    steps=(Step("observer-error"), Step("factor", value=2)),
                ),
            )
        ),
    ),
    "counter": Preset(
        "Fish counter",
        "Net passage, corrected by the validation trials, with outages filled.",
        Recipe((Component("Past the counter", "passage"),)),
    ),
    "snorkel": Preset(
        "Snorkel count",
        "The mean of the observers in each reach, summed over reaches.",
        Recipe((Component("Fish holding", "snorkel"),)),
    ),
}
