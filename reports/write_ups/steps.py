"""The steps from a survey's figure to the river's. In each equation, N fish become N′."""

from typing import NamedTuple

from estimates.methods.river.recipe import SEXES
from estimates.methods.river.steps import STEPS
from estimates.run_parts import Part, TakenStep
from reports import references as works


class StepWriteUp(NamedTuple):
    done: str  # a sentence without its full stop. {fish} stands for the step's sex
    tex: str
    where: str
    assumption: str


_SAME_FISH_A_REDD = "Redds are seen as well, and stand for as many fish, outside the study area"
_FAIR_SAMPLE = "The sample shows the run's share of "

STEP_WRITE_UPS = {
    "ad-clips": StepWriteUp(
        "Ad-clipped fish, which the first figure leaves out, were added by their share of the sample",
        r"N' = N\, \frac{n}{n_u}",
        "n fish were examined for a clip, and the divisor is those that were unclipped",
        f"{_FAIR_SAMPLE}ad-clipped fish",
    ),
    "redds": StepWriteUp(
        "Fish that spawned outside the study area were added in proportion to the redds there",
        r"N' = N\, \frac{r_{\mathrm{all}}}{r_{\mathrm{in}}}",
        "r counts the redds in the whole river, or in the study area",
        _SAME_FISH_A_REDD,
    ),
    "flight-ratios": StepWriteUp(
        "Fish that spawned outside the study area were added by the mean of each flight's ratio "
        f"of redds, after {works.BERGMAN.by_name}",
        r"N' = \frac{N}{m} \sum_{j=1}^{m} \frac{r_{\mathrm{all},j}}{r_{\mathrm{in},j}}",
        "r counts the redds on flight j, one of m, in the whole river or in the study area",
        _SAME_FISH_A_REDD,
    ),
    "redds-detected": StepWriteUp(
        "Fish that spawned outside the study area were added in proportion to the redds there, "
        f"with each area's count corrected by an N-mixture model of repeat counts ({works.ROYLE})",
        r"N' = N \left(1 + \frac{r_{\mathrm{out}} / \hat{q}_{\mathrm{out}}}"
        r"{r_{\mathrm{in}} / \hat{q}_{\mathrm{in}}}\right)",
        "r counts the redds outside or inside the study area, and q is the chance of seeing one",
        "A redd stands for as many fish outside the study area as inside it",
    ),
    "males": StepWriteUp(
        "Males were added by the ratio of males to females",
        r"N' = N + N_F\, \frac{m}{f}",
        "a sample held m males and f females, and their ratio multiplies the females in N that "
        "are not grilse",
        f"{_FAIR_SAMPLE}males",
    ),
    "grilse": StepWriteUp(
        "Grilse were added to the adult {fish} by their ratio in the sample",
        r"N' = N + N_A\, \frac{g}{a}",
        "a sample held g grilse and a adults, and their ratio multiplies the same adults in N",
        f"{_FAIR_SAMPLE}grilse",
    ),
    "small": StepWriteUp(
        "Small {fish} were added to the large by their share of the sample",
        r"N' = N + N_L \left(\frac{n}{n_L} - 1\right)",
        "n fish were measured, and L marks those over the least length, in the sample or in N",
        f"{_FAIR_SAMPLE}small fish",
    ),
    "split-size": StepWriteUp(
        "The {fish} were divided into adults and grilse by their shares of the sample",
        r"N_G = N\, \frac{g}{n}",
        "g of the n fish in a sample were grilse, G marks the run's grilse, and the rest are adults",
        f"{_FAIR_SAMPLE}grilse",
    ),
    "split-sex": StepWriteUp(
        "The fish were divided into females and males by their shares of the sample",
        r"N_F = N\, \frac{f}{n}",
        "f of the n fish in a sample were female, F marks the run's females, and the rest are males",
        f"{_FAIR_SAMPLE}females",
    ),
    "recovery-rate": StepWriteUp(
        "The count was expanded by the rate at which tagged carcasses were recovered",
        r"N' = N\, \frac{T}{R}",
        "T carcasses were tagged and R were recovered",
        "Untagged carcasses are found at the same rate as tagged ones",
    ),
    "part-surveyed": StepWriteUp(
        "Reaches with no tagging were added in proportion to the carcasses found there",
        r"N' = N \left(1 + \frac{n_{\mathrm{part}}}{n_{\mathrm{full}}}\right)",
        "n counts the carcasses in the partly or the fully surveyed reaches",
        "Carcasses are found at the same rate in the partly surveyed reaches",
    ),
    "air-to-ground": StepWriteUp(
        "Counts from the air were corrected by the reaches that were also counted on the ground",
        r"N' = N\, \frac{r_{\mathrm{ground}}}{r_{\mathrm{air}}}",
        "r counts the redds seen each way in those reaches",
        "Ground counts are complete, and flights miss the same share of redds in every reach",
    ),
    "redd-detection": StepWriteUp(
        "The count was corrected for missed redds, by an N-mixture model of different observers' "
        f"counts of the same reach and day ({works.ROYLE})",
        r"N' = \frac{N}{\hat{q}}",
        "q is the chance that an observer sees a redd",
        "Observers count independently, and report no false redds",
    ),
    "observer-error": StepWriteUp(
        "The count was corrected for missed and false redds, by the net error of trials in which "
        f"the visible redds were known ({works.MURDOCH})",
        r"N' = \frac{N}{1 + e}, \qquad e = \frac{r_{\mathrm{reported}}}{r_{\mathrm{visible}}} - 1",
        "e is the net error, and r counts the redds in the trials",
        "Observers err in the surveys as they did in the trials",
    ),
    "factor": StepWriteUp(
        "The figure was multiplied by a fixed number",
        r"N' = f\, N",
        "f is that number, which is taken as exact",
        "The fixed number holds for this stream and year",
    ),
    "dam": StepWriteUp(
        "The fish were divided at the dam in proportion to the redds on each side",
        r"N_{\mathrm{above}} = N\, \frac{r_{\mathrm{above}}}{r_{\mathrm{all}}}",
        "r counts the redds above the dam, or in all",
        "A redd stands for as many fish above the dam as below it",
    ),
    "eggs": StepWriteUp(
        f"Egg deposition was estimated after {works.GOUGH.by_name}",
        r"D = e \left(F_s + \frac{F_p}{2}\right)",
        "D is the eggs laid, e is the eggs of one female, and F counts the females that spawned "
        "fully (s) or partly (p). Where redds were counted, each is one fully spawned female",
        "The mean number of eggs a female holds for this year's run",
    ),
}


def step_in_words(part: Part, taken: TakenStep) -> str:
    """What was done, and with which numbers."""
    step = taken.step
    if step.kind == "factor" and part.component.base == "redds":
        return f"Each redd was taken to stand for {step.value:g} fish."
    done = STEP_WRITE_UPS[step.kind].done.format(fish=SEXES[step.sex])
    source = {"": "", "scales": " in the scale sample"}.get(
        step.counted_at, f" in the {step.counted_at} count"
    )
    nesting = "top" if step.kind == "eggs" else STEPS[step.kind].nesting
    joined = {"top": " of ", "apart": " to "}.get(nesting, " and ")
    counts = counts_in_words(part, taken).replace(" / ", joined).replace(": ", "; ")
    return f"{done}: {counts}{source}." if counts else f"{done}."


def counts_in_words(part: Part, taken: TakenStep) -> str:
    """A typed value is stored under its form's label, which is no phrase for a report."""
    step, kind = taken.step, STEPS[taken.step.kind]
    if step.value is None:
        return taken.counts
    if step.kind == "eggs":
        typed = (
            ""
            if step.top is None
            else f"{step.top:,.0f} fully and {step.bottom:,.0f} partly spawned"
        )
        return "; ".join(filter(None, (f"{step.value:,.0f} eggs a female", taken.counts or typed)))
    if step.kind == "factor":
        return (
            f"{step.value:g} fish per redd"
            if part.component.base == "redds"
            else f"a factor of {step.value:g}"
        )
    if not kind.is_share:
        what = kind.value.lower()
        return f"{step.value:g} {what.replace('s for', ' for') if step.value == 1 else what}"
    what = kind.value.lower().removeprefix("share ").removeprefix("that are ")
    sample = f", in a sample of {step.sample_size:,}" if step.sample_size else ""
    return f"{100 * step.value:.3g}% {what.replace('recovery rate', 'recovered')}{sample}"
