"""Device count over true count, regressed on the conditions of the validation trials."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.passage.days import Days
from estimates.methods.passage.records import Settings, Trial

_LEAST_RATE = 0.05
_LEAST_POWER = 0.80
_FEW_TRIALS, _MOST_TRIALS = 20, 10_000


@dataclass(frozen=True)
class _Term:
    names: list[str]
    trials: Array  # [trial, column]
    cells: Array  # [day, counter, column]
    guessed: Array  # cells with no value, or one that the trials did not cover
    beyond: Array  # how far each cell lies outside the trials' range


@dataclass(frozen=True)
class _Model:
    terms: tuple[str, ...]
    cells: Array
    beyond: Array
    solver: Array  # coefficients = solver @ ratios
    coefficients: Array
    residuals: Array  # scaled up for leverage
    freedom: Array  # one less each trial's leverage
    aicc: float | None
    excluded: str

    @property
    def name(self) -> str:
        return " + ".join(self.terms) or "constant"

    def draw(self, columns: Array, chance: float, size: int, rng: np.random.Generator) -> Array:
        """`chance` is the variance that missing fish at random gives a trial's rate."""
        width, count = self.solver.shape
        # The chosen terms fit these trials too well, so each errs as if it had been left out.
        squares = self.residuals**2 / self.freedom
        excess = squares.mean() - chance
        # A few trials may agree better than chance allows, and that is only luck.
        noise = rng.standard_normal((size, count)) * np.sqrt(squares + max(-excess, 0))
        # Few trials leave their own scatter in doubt, as in a t interval.
        noise /= np.sqrt(rng.chisquare(count - width, (size, 1)) / (count - width))
        coefficients = self.coefficients + noise @ self.solver.T
        rates = np.tensordot(coefficients, self.cells[:, columns], (1, 2))
        # Few trials miss the extremes of flow and turbidity, where a slope may well carry on.
        carried = coefficients * rng.random((size, 1))
        rates += np.tensordot(carried, self.beyond[:, columns], (1, 2))
        # What is left unexplained differs by day, and a run has only so many busy days.
        return np.asarray(rates + np.sqrt(max(excess, 0)) * rng.standard_normal(rates.shape))


class Detection:
    """`rate` is [day, counter]. A counter with no trials has a rate of 1."""

    def __init__(self, trials: Sequence[Trial], days: Days, settings: Settings) -> None:
        self.rate = np.ones(days.operated.shape)
        self.scatter = np.zeros(len(days.counters))  # the variance of the count of one fish
        self.notices: list[Notice] = []
        self.tables: dict[str, list[dict[str, Any]]] = {
            name: [] for name in ("detection_models", "detection_coefficients", "trial_power")
        }
        self._fitted: list[tuple[Array, list[_Model], Array, float]] = []
        _check(trials, days)
        owners = {trial.counter for trial in trials}
        owner = np.array([name if name in owners else "" for name in days.counters])
        for name in sorted(owners & set(owner)):
            own = sorted((trial for trial in trials if trial.counter == name), key=_sort_key)
            self._fit(name, own, owner == name, days, settings)
        if untested := [n for n, o in zip(days.counters, owner, strict=True) if o not in owners]:
            which = f" for {', '.join(untested)}" if owners else ""
            self.notices.append(
                Notice(
                    "no-trials",
                    f"With no validation trials{which}, counts are taken as exact. The interval "
                    "leaves out missed and false counts.",
                    "Enter trials that pair the device's count with a true count.",
                    "note",
                )
            )

    @property
    def has_variance(self) -> bool:
        return bool(self._fitted)

    def _fit(
        self, name: str, given: list[Trial], columns: Array, days: Days, settings: Settings
    ) -> None:
        trials = [trial for trial in given if trial.true > 0]
        of = f" of {name}" if name else ""
        if len(trials) < 2:
            raise EstimateError(
                "too-few-trials",
                f"A detection rate needs two or more trials{of} in which fish passed.",
                "Add trials, or remove them to take the counts as exact.",
            )
        if len(trials) < len(given):
            message = f"Trials{of} with no true fish ({len(given) - len(trials)}) have no rate."
            self.notices.append(Notice("empty-trials", message, "Do longer trials.", "note"))
        if len(trials) < _FEW_TRIALS:
            message = f"With only {len(trials)} trials{of}, the detection rate is poorly known."
            self.notices.append(Notice("few-trials", message, "Do about 30, in varied water."))
        true = np.array([trial.true for trial in trials], dtype=float)
        ratios = np.array([trial.device for trial in trials]) / true
        terms = _terms(trials, days)
        used = (days.sightings.sum(axis=-1) > 0) & columns
        models = [
            _regress(chosen, terms, ratios, used)
            for size in range(len(terms) + 1)
            for chosen in combinations(terms, size)
        ]
        if ratios.mean() < _LEAST_RATE:
            raise EstimateError(
                "detection-too-low",
                f"In the trials{of} the device counted {ratios.mean():.0%} of the fish.",
                "Check the trials, and that the two counts are not swapped.",
            )
        ranked = [model for model in models if not model.excluded] or models[:1]
        scores = np.array([model.aicc or 0.0 for model in ranked])
        best, support = ranked[scores.argmin()], np.exp((scores.min() - scores) / 2)
        chance = float(np.mean(max(ratios.mean() * (1 - ratios.mean()), 0) / true))
        self._fitted.append((columns, ranked, support / support.sum(), chance))
        self.rate[:, columns] = np.maximum(best.cells @ best.coefficients, _LEAST_RATE)[:, columns]
        self.scatter[columns] = np.mean(true * best.residuals**2)
        self._tabulate(name, models, best, terms)
        for term in best.terms:
            if (guessed := terms[term].guessed & used).any():
                self.notices.append(
                    Notice(
                        "beyond-trials",
                        f"Detection depends on {term}, which is blank or outside the trials{of} on "
                        f"{days.named(guessed)}. The trials' average or nearest value was used.",
                        f"Enter the {term} for those days, or do trials that cover it.",
                    )
                )
        power = trial_power(given, settings.trial_effect, settings.trial_alpha)
        self.tables["trial_power"].append({"counter": name} | power)
        if (power["power"] or 0) < _LEAST_POWER:
            needed = power["trials_needed"]
            self.notices.append(
                Notice(
                    "low-trial-power",
                    f"The {len(given)} trials{of} have less than {_LEAST_POWER:.0%} power to "
                    f"detect a counting error of {settings.trial_effect:.0%}.",
                    f"About {needed:,} such trials are needed."
                    if needed
                    else "Do more trials, with both few and many fish.",
                )
            )

    def _tabulate(
        self, name: str, models: list[_Model], best: _Model, terms: dict[str, _Term]
    ) -> None:
        least = best.aicc or 0.0
        deltas = [None if m.excluded or m.aicc is None else m.aicc - least for m in models]
        support = sum(np.exp(-delta / 2) for delta in deltas if delta is not None)
        for model, delta in zip(models, deltas, strict=True):
            self.tables["detection_models"].append(
                {
                    "counter": name,
                    "model": model.name,
                    "parameters": len(model.coefficients) + 1,
                    "aicc": model.aicc,
                    "delta": delta,
                    "weight": None if delta is None else float(np.exp(-delta / 2) / support),
                    "selected": model is best,
                    "excluded": "" if model is best else model.excluded,
                }
            )
        labels = ["intercept", *(label for term in best.terms for label in terms[term].names)]
        errors = np.sqrt(best.solver**2 @ best.residuals**2)
        self.tables["detection_coefficients"] += [
            {"counter": name, "term": label, "value": float(value), "se": float(se)}
            for label, value, se in zip(labels, best.coefficients, errors, strict=True)
        ]

    def draw(self, size: int, rng: np.random.Generator) -> Array:
        """A wild bootstrap of the trials, over models by weight. All days share a model."""
        rates = np.ones((size, *self.rate.shape))
        for columns, models, weights, chance in self._fitted:
            drawn = [
                model.draw(columns, chance, times, rng)
                for model, times in zip(models, rng.multinomial(size, weights), strict=True)
            ]
            rates[:, :, columns] = rng.permutation(np.concatenate(drawn))
        return np.maximum(rates, np.maximum(self.rate / 4, _LEAST_RATE))


def trial_power(trials: Sequence[Trial], effect: float, alpha: float) -> dict[str, Any]:
    """The power of a two-sided test that device counts rise one for one with true counts."""
    true, device = np.array([(t.true, t.device) for t in trials], dtype=float).reshape(-1, 2).T
    count = len(trials)
    row = {"trials": count} | dict.fromkeys(("slope", "slope_se", "power", "trials_needed"))
    if count < 3 or np.ptp(true) == 0:
        return row
    from scipy import stats  # slow to load, and only this test needs it

    line = stats.linregress(true, device)
    se = float(np.nan_to_num(line.stderr))
    sizes = np.arange(3, max(_MOST_TRIALS, count) + 1)
    shift = effect / max(se, 1e-12) * np.sqrt(sizes / count)
    power = stats.t.sf(stats.t.isf(alpha / 2, sizes - 2) - shift, sizes - 2)
    enough = sizes[power >= _LEAST_POWER]
    return row | {
        "slope": float(line.slope),
        "slope_se": se,
        "power": float(power[count - 3]),
        "trials_needed": int(enough[0]) if len(enough) else None,
    }


def _sort_key(trial: Trial) -> tuple[object, ...]:
    return trial.true, trial.device, trial.flow or 0, trial.turbidity or 0, trial.reader


def _check(trials: Sequence[Trial], days: Days) -> None:
    for trial in trials:
        numbers = [trial.device, trial.true, trial.flow or 0, trial.turbidity or 0]
        if not np.isfinite(numbers).all() or min(trial.device, trial.true) < 0:
            raise EstimateError(
                "bad-record",
                "A validation trial has a negative or unreadable number.",
                "Correct it.",
            )
        if trial.counter not in ("", *days.counters):
            raise EstimateError(
                "bad-record",
                f"A validation trial names a counter with no counts, {trial.counter}.",
                "Use the same name in the trials and the counts.",
            )


def _terms(trials: Sequence[Trial], days: Days) -> dict[str, _Term]:
    """The covariates that every trial has, and that vary between trials."""
    terms = {}
    for name, cells in (("flow", days.flow), ("turbidity", days.turbidity)):
        values = np.array([getattr(trial, name) for trial in trials], dtype=float)
        if not np.isnan(values).any() and np.ptp(values) > 0:
            held = np.where(np.isnan(cells), values.mean(), cells.clip(values.min(), values.max()))
            beyond = np.nan_to_num(cells - held)[..., None]
            terms[name] = _Term(
                [name], values[:, None], held[..., None], ~np.isclose(held, cells), beyond
            )
    readers = sorted({trial.reader for trial in trials})
    if len(readers) > 1 and "" not in readers:
        values = np.array([[trial.reader == name for name in readers] for trial in trials], float)
        shares = np.stack([days.readers.get(name, 0 * days.operated) for name in readers], axis=-1)
        untried = 1 - shares.sum(axis=-1)
        shares += untried[..., None] * values.mean(axis=0)
        labels = [f"reader {name}" for name in readers[1:]]
        terms["reader"] = _Term(
            labels, values[:, 1:], shares[..., 1:], untried > 1e-6, 0 * shares[..., 1:]
        )
    return terms


def _regress(
    chosen: tuple[str, ...], terms: dict[str, _Term], ratios: Array, used: Array
) -> _Model:
    design = np.hstack([np.ones((len(ratios), 1)), *(terms[name].trials for name in chosen)])
    cells = np.dstack([np.ones(used.shape), *(terms[name].cells for name in chosen)])
    beyond = np.dstack([np.zeros(used.shape), *(terms[name].beyond for name in chosen)])
    count, width = design.shape
    solver = np.linalg.pinv(design)
    coefficients = solver @ ratios
    residuals = ratios - design @ coefficients
    free = 1 - np.einsum("ij,ji->i", design, solver)
    aicc, excluded, parameters = None, "", width + 1
    if count <= parameters + 1:
        excluded = "Too few trials."
    elif np.linalg.matrix_rank(design) < width or free.min() < 1e-9:
        excluded = "The trials cannot separate its terms."
    else:
        variance = max(float(np.mean(residuals**2)), 1e-18)
        aicc = count * float(np.log(2 * np.pi * variance) + 1)
        aicc += 2 * parameters * count / (count - parameters - 1)
        if ((cells @ coefficients)[used] < _LEAST_RATE).any():
            excluded = "It predicts almost no detection on days when fish were counted."
    free = np.maximum(free, 1e-9)
    return _Model(
        chosen, cells, beyond, solver, coefficients, residuals / np.sqrt(free), free, aicc, excluded
    )
