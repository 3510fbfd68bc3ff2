"""Warn where the carcasses are all of one sex, and nothing adds the other.

Some programs estimate females alone, and their files hold no males. Taken as it stands, such an
estimate would pass for the whole run.
"""

from collections.abc import Iterator

from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import Notice
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.methods.table import SeasonData

_FEWEST_SEXED = 50  # if a tenth of the run were of the other sex, 50 would miss it 1 time in 200


def one_sex(data: SeasonData) -> Iterator[Notice]:
    if not isinstance(data, Carcasses):
        return
    females, males = (float(data.counts @ (data.traits["sex"] == flag)) for flag in (1, 0))
    if (females and males) or females + males < _FEWEST_SEXED:
        return
    found, absent = ("females", "males") if females else ("males", "females")
    yield Notice(
        "one-sex",
        f"All {females + males:,.0f} sexed carcasses are {found}. If {absent} were left out of "
        f"the records, the figure is of {found} alone, and is not the whole run.",
        "Upload the males' records. Or change the carcass estimate's Sex to females, and add the "
        "step “Add males, by a sex ratio” with a trap's counts or a typed ratio."
        if females
        else "Upload the females' records, or add their estimate as another part.",
    )


def may_lack_a_sex(recipe: Recipe, part: Component) -> bool:
    """A step may add the other sex, or it may have a part of its own."""
    if part.base != "carcasses" or any(map(_adds_the_other, part.steps)):
        return False
    return not {"F", "M"} <= {each.group[0] for each in recipe.components}


def _adds_the_other(step: Step) -> bool:
    """A sex ratio that is counted among these same carcasses adds none."""
    has_males = bool(step.top or step.value or step.counted_at)
    return step.kind == "factor" or (step.kind == "males" and has_males)
