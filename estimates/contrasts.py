"""Any estimate but the season's figure, set against that figure: by how much it differs, and why."""

from dataclasses import dataclass
from functools import cached_property

from estimates.changes import Basis, what_differs
from estimates.figure import Role, figures_of
from estimates.methods.subsets import CHOICES, Subset
from estimates.models import EstimateRun
from estimates.river.whole import gap_in_words
from surveys.models import Season, Status

_SEARCHED_FOR_PARTS = 100


@dataclass(frozen=True)
class Contrast:
    figure_id: int
    figure: float
    estimate: float
    reasons: list[str]

    @property
    def difference(self) -> int:
        """Between the two as they are shown."""
        return round(self.estimate) - round(self.figure)

    @property
    def words(self) -> str:
        figure = f"the season's figure, {self.figure:,.0f}"
        if not self.difference:
            return f"The same as {figure}"
        share = f" ({abs(self.difference) / self.figure:.1%})" if self.figure >= 1 else ""
        way = "more" if self.difference > 0 else "fewer"
        return f"{abs(self.difference):,} {way}{share} than {figure}"

    def to_dict(self) -> dict[str, object]:
        """As the API and the command give it."""
        figure = {"run": self.figure_id, "estimate": self.figure}
        return figure | {"difference": self.estimate - self.figure, "reasons": self.reasons}


@dataclass(frozen=True)
class Placed:
    """An estimate, with what it is to its season."""

    run: EstimateRun
    role: Role
    contrast: Contrast | None
    parts_note: str = ""


def contrast(figure: EstimateRun | None, other: Basis) -> Contrast | None:
    if figure is None or figure.estimate is None:
        return None
    reasons = what_differs(Basis.of(figure), other)
    return Contrast(figure.pk, figure.estimate, other.result["estimate"], reasons)


class Placing:
    """Says what each of a season's estimates is, with the same few queries for any number."""

    def __init__(self, season: Season) -> None:
        self.figure = figures_of([season], deferred=EstimateRun.WORKING)[season.pk]
        self._season = season
        self._placed: dict[int, Placed] = {}

    @cached_property
    def _recent(self) -> list[EstimateRun]:
        done = self._season.estimaterun_set.filter(status=Status.DONE).defer(*EstimateRun.BULKY)
        return list(done[:_SEARCHED_FOR_PARTS])

    def of(self, run: EstimateRun) -> Placed:
        if run.pk not in self._placed:
            self._placed[run.pk] = self._place(run)
        return self._placed[run.pk]

    def _place(self, run: EstimateRun) -> Placed:
        role, figure = self.figure.role_of(run), self.figure.run
        if role == Role.FIGURE or run.status != Status.DONE:
            return Placed(run, role, None)
        against = contrast(figure, Basis.of(run))
        return Placed(run, role, against, _parts_note(run, figure, self._recent))


def _parts_note(run: EstimateRun, figure: EstimateRun | None, recent: list[EstimateRun]) -> str:
    """For one sex, size or the like: whether it and the rest add up to the whole."""
    subset = run.run_settings.subset
    if subset.is_whole:
        return ""
    same_data = [each for each in recent if each.input_id == run.input_id]
    for trait in (name for name in CHOICES if getattr(subset, name)):
        parts = {
            words: _find(_with(subset, trait, value), [run], same_data)
            for value, (_, words) in CHOICES[trait][1].items()
        }
        whole = _find(_with(subset, trait, None), [figure], same_data)
        if whole is not None and None not in parts.values():
            fish = {words: round(estimate or 0) for words, estimate in parts.items()}
            named = " and ".join(f"{words} ({n:,})" for words, n in fish.items())
            return gap_in_words(f"Estimated apart, {named}", sum(fish.values()), whole)
    return "Parts that are estimated apart need not add up to the whole."


def _with(subset: Subset, trait: str, value: str | None) -> Subset:
    return Subset(**vars(subset) | {trait: value})


def _find(
    subset: Subset, preferred: list[EstimateRun | None], same_data: list[EstimateRun]
) -> float | None:
    first = [each for each in preferred if each and each in same_data]
    alike = (each for each in [*first, *same_data] if each.run_settings.subset == subset)
    return next((each.estimate for each in alike), None)
