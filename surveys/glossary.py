"""One sentence for each statistical term. A page explains those that it uses."""

import re
from typing import NamedTuple


class Term(NamedTuple):
    name: str
    meaning: str
    pattern: str = ""  # how pages write it, if not simply by its name


TERMS = (
    Term(
        "Interval",
        "The range that should hold the true number in the stated share of seasons.",
        r"% interval|(?:lower|upper) \d\d%",
    ),
    Term("Standard error", "How far an estimate usually falls from the true number."),
    Term("Standard deviation", "How far one measurement usually lies from the mean."),
    Term(
        "CV",
        "The coefficient of variation: the standard error as a share of the estimate.",
        r"\bcv\b|coefficient of variation",
    ),
    Term("Bias", "How far a method is too high or too low, on average over many seasons."),
    Term(
        "Bootstrap",
        "Estimating again on many resampled or simulated seasons, the replicates, to see how much it varies.",
        r"\bbootstrap|\breplicates\b",
    ),
    Term("Percentile", "The value that a given share of the replicates fall below."),
    Term("Seed", "The number that starts the random draws, so that they can be repeated exactly."),
    Term(
        "Capture",
        "The chance that a survey finds a carcass that is there.",
        r"\bcapture (?:rate|by|depends|and survival|survival|probabilit)|constant capture",
    ),
    Term(
        "Survival",
        "The chance that a carcass stays where it could be found until the next survey.",
    ),
    Term("Arrivals", "The fish that died since the survey before, whether or not they were found."),
    Term(
        "Abundance",
        "The carcasses in the study area at one survey, whether or not they were found.",
    ),
    Term(
        "Cormack-Jolly-Seber",
        "A model that learns from recaptures how often carcasses are found and stay, and so how many were missed.",
        r"cormack-jolly-seber|\bcjs\b",
    ),
    Term(
        "Jolly-Seber",
        "A method that works out each period's carcasses from the share with tags, as others come and go.",
        r"(?<!cormack-)jolly-seber",
    ),
    Term(
        "Schaefer",
        "An older method that scales up each period's count by the share of tags recovered.",
    ),
    Term(
        "Petersen",
        "A method that scales up the count by the share of tags recovered, as if no carcass came or went.",
    ),
    Term(
        "Smooth model",
        "A model in which deaths change gradually, so that a poorly surveyed week borrows from its neighbours.",
        r"smooth (?:model|one)",
    ),
    Term(
        "Latent variable",
        "A method that works from how many carcasses are still fresh, and how many tags come back.",
    ),
    Term(
        "Area under the curve",
        "Adding up the fish present on each day, and dividing by the days that one stays.",
    ),
    Term(
        "Variance",
        "A measure of how much a figure would differ by chance, which sets its interval.",
    ),
    Term("Superpopulation", "Every carcass that was in the study area at any time in the season."),
    Term("Open population", "One in which carcasses arrive and leave between surveys."),
    Term(
        "AICc and QAICc",
        "Scores of a model's fit against its complexity, where lower is better and Δ is the gap to the best.",
        r"\bq?aicc\b",
    ),
    Term(
        "Model weight",
        "A model's share of the support that the data give to all those tried.",
        r"weight q?aicc",
    ),
    Term("Parameters", "The rates and effects that a model has to learn from the data."),
    Term("Log-likelihood", "How well a model fits the data, where nearer to zero is better."),
    Term(
        "Goodness of fit",
        "A test of whether recaptures scatter as the model expects, where ĉ near 1 says that they do.",
        r"goodness of fit|lack of fit",
    ),
    Term(
        "TEST 3.SR",
        "A test of whether carcasses tagged earlier are found again as often as newly tagged ones.",
    ),
    Term("Degrees of freedom", "The number of independent comparisons that a test rests on."),
    Term(
        "Logit", "A scale for chances on which 0 is one half, and a higher figure is more likely."
    ),
    Term("Median", "The middle value, with half above it and half below."),
    Term(
        "Survey life",
        "The days for which a fish, or its carcass, can be counted in the study area.",
    ),
    Term("Observer efficiency", "The share of the fish that are there which an observer counts."),
    Term(
        "Fish-days", "The area under the counts: each fish, times the days for which it was there."
    ),
    Term("Gaussian curve", "A bell-shaped curve with one peak, fitted to the counts."),
    Term("Trapezoid", "Joining the counts with straight lines, and taking the area under them."),
    Term("Spline", "A smooth curve through the daily counts, used to fill days that have none."),
    Term("Degree-days", "Each day's degrees above freezing, added up.", r"degree-days|°[cf]-days"),
)

_PATTERNS = {term: re.compile(term.pattern or rf"{term.name.lower()}\b") for term in TERMS}


def terms_in(text: str) -> list[Term]:
    """In the order in which the text uses them."""
    text = " ".join(text.lower().split())
    found = {
        term: at.start() for term, pattern in _PATTERNS.items() if (at := pattern.search(text))
    }
    return sorted(found, key=found.__getitem__)
