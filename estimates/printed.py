"""Each figure that a report printed for a season, beside our own for the same fish."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import QuerySet

from estimates.models import EstimateRun
from estimates.rounding import whole_parts
from surveys.models import PrintedFigure, Quantity, Season

_TOTALS: dict[str, str] = {Quantity.ADULTS: "adult", Quantity.GRILSE: "grilse"}
_EXTRAS: dict[str, str] = {
    Quantity.ABOVE_DAM: "Fish above the dam",
    Quantity.BELOW_DAM: "Fish below the dam",
    Quantity.EGGS: "Eggs",
}


class Ours(NamedTuple):
    value: float
    lower: float | None = None
    upper: float | None = None
    is_taken: bool = False  # from a reported figure, with nothing worked out


@dataclass(frozen=True)
class Beside:
    """`ours` is None where the estimate has no figure for those fish."""

    figure: PrintedFigure
    ours: Ours | None
    level: float | None  # of our limits

    @property
    def is_our_sum(self) -> bool:
        return self.figure.our_sum == "yes"

    @property
    def difference(self) -> int | None:
        """Ours less the printed one, as both are shown."""
        if self.ours is None or self.ours.is_taken:
            return None
        return round(self.ours.value) - round(self.figure.printed)

    @property
    def why(self) -> str:
        """A reason holds only for the figure that it was written for."""
        figure = self.figure
        if self.ours is None:
            part = f" in a part named “{figure.part}”" if figure.part else ""
            return f"Our estimate has no such figure{part}."
        holds = figure.explained is not None and abs(figure.explained - self.ours.value) <= 1
        if figure.reason and holds:
            return figure.reason
        if self.ours.is_taken:
            return "It is not recomputed: our estimate starts from a reported figure."
        if self.difference == 0:
            return "They agree."
        if figure.reason:
            return "Our figure has changed since a reason was recorded, so the cause is not known."
        return "No reason is recorded, and it cannot be told from these figures."


def printed_beside(season: Season, working: EstimateRun | None) -> list[Beside]:
    """`working` is the estimate that was made from the season's data."""
    figures = season.printedfigure_set.order_by("pk")
    if working is None:
        return [Beside(figure, None, None) for figure in figures]
    return [Beside(figure, _ours(working, figure), working.level) for figure in figures]


def is_our_sum(run: EstimateRun) -> bool:
    """Whether a reported total was added up here, and is not known to be printed anywhere."""
    if not run.totals.get("is_reported") or run.estimate is None:
        return False
    is_sum = len(run.result["components"]) > 1 or _wholes(run.season, run.estimate).exists()
    return is_sum and not is_printed(run.season, run.estimate)


def credited(run: EstimateRun) -> str:
    """A reported total's method and source. A sum is not called ours if the source prints it too."""
    label = run.label.removesuffix(".")
    return label if is_our_sum(run) else label.replace(": our sum of figures, each as", ", as")


def is_printed(season: Season, total: float) -> bool:
    """Whether a source prints this as the season's whole run."""
    return _wholes(season, total).exclude(our_sum="yes").exists()


def _wholes(season: Season, total: float) -> QuerySet[PrintedFigure]:
    wholes = season.printedfigure_set.filter(part="", quantity=Quantity.FISH)
    return wholes.filter(printed__gt=total - 1, printed__lt=total + 1)


def first_printed(season: Season) -> str:
    """A sentence on the first figure that a source itself prints, if there is one."""
    figure = season.printedfigure_set.exclude(our_sum="yes").order_by("pk").first()
    return in_words(figure) if figure else ""


def in_words(figure: PrintedFigure) -> str:
    limits = interval_in_words(figure.lower, figure.upper, figure.level)
    return (
        f"The published figure for “{figure.covers}” is {figure.printed:,.0f}"
        f"{f' ({limits})' if limits else ', with no interval'}, in {figure.source.rstrip('.')}."
    )


def interval_in_words(lower: float | None, upper: float | None, level: float | None) -> str:
    if lower is None or upper is None or level is None:
        return ""
    return f"{level * 100:.3g}% interval {lower:,.0f} to {upper:,.0f}"


def _ours(run: EstimateRun, figure: PrintedFigure) -> Ours | None:
    if figure.part:
        return _of_part(run, figure.part, figure.quantity)
    found = _of_whole(run, figure.quantity)
    return found and found._replace(is_taken=bool(run.totals.get("is_reported")))


def _of_whole(run: EstimateRun, quantity: str) -> Ours | None:
    is_all = quantity == Quantity.FISH or (quantity == Quantity.IN_RIVER and not run.is_recipe)
    if is_all:
        return None if run.estimate is None else Ours(run.estimate, run.lower, run.upper)
    if not run.is_recipe:
        return None
    tables = run.result["tables"]
    if quantity in _EXTRAS:
        return _sum(row for row in _extras(run) if row["label"] == _EXTRAS[quantity])
    return _sum(row for row in tables["totals"] if row["name"] == _TOTALS.get(quantity, quantity))


def _of_part(run: EstimateRun, name: str, quantity: str) -> Ours | None:
    parts = run.result.get("components", [])
    names = [part["name"].casefold() for part in parts]
    if name.casefold() not in names:
        return None
    number, tables = names.index(name.casefold()), run.result["tables"]
    part = parts[number]
    if quantity in _EXTRAS:
        wanted = (part["name"], _EXTRAS[quantity])
        return _sum(row for row in _extras(run) if (row["name"], row["label"]) == wanted)
    if quantity in _TOTALS:
        # Estimates made by 0.1.0 do not split each part by size.
        sizes = (row for row in tables.get("part-sizes", []) if row["component"] == number)
        return _sum(row for row in sizes if row["size"] == _TOTALS[quantity])
    if quantity not in (Quantity.FISH, Quantity.START, part["destination"]):
        return None
    steps = [row for row in tables["steps"] if row["component"] == number]
    row = steps[0] if quantity == Quantity.START else steps[-1]
    is_taken = part["base"] == "figure" and abs(row["estimate"] - steps[0]["estimate"]) < 0.01
    return Ours(row["estimate"], row["lower"], row["upper"], is_taken)


def _extras(run: EstimateRun) -> list[dict[str, Any]]:
    """With the two sides of a dam as the report shows them, rounded so that they add up."""
    rows = [dict(row) for row in run.result["tables"]["extras"]]
    sides = [row for row in rows if row["kind"] == "dam"]
    for pair in zip(sides[::2], sides[1::2], strict=True):
        for row, fish in zip(pair, whole_parts([side["estimate"] for side in pair]), strict=True):
            row["estimate"] = fish
    return rows


def _sum(rows: Iterable[Mapping[str, float]]) -> Ours | None:
    """Limits cannot be added, so only a single row keeps its own."""
    found = list(rows)
    if len(found) == 1:
        return Ours(found[0]["estimate"], found[0]["lower"], found[0]["upper"])
    return Ours(sum(row["estimate"] for row in found)) if found else None
