"""What a season still lacks, and what is still in doubt."""

from collections.abc import Iterator
from typing import NamedTuple

from django.urls import reverse
from django.utils import timezone

from estimates.methods.notices import listed
from estimates.methods.river.steps import kind_of
from estimates.models import EstimateRun
from estimates.river.recipes import recipe_in_force
from estimates.river.today import counts_today
from surveys.carcasses.overview import Cell, coverage
from surveys.imports.report import MOST_KEPT
from surveys.models import Season, SurveyPeriod
from surveys.review import count_flagged, count_held
from surveys.sheets.problems import counted

# The notices in which a method says that some places, days or counts are not there.
_OF_GAPS = {
    "reach-not-surveyed", "reach-left-out", "reach-missed", "reach-missing", "incomplete-redds",
    "long-gap", "open-ends", "long-outage", "much-filled", "outage-at-edge", "outages-not-filled",
    "unrecorded-as-missing", "no-trials", "stratum-not-sampled", "stratum-no-interviews",
}  # fmt: skip
_MOST_NAMED = 8
_UNSTATED = {"unknown-species": "species", "unknown-run": "run"}


class Item(NamedTuple):
    words: str
    url: str = ""
    action: str = ""  # the link's words


def missing(season: Season, run: EstimateRun | None, failed: EstimateRun | None) -> list[Item]:
    """Surveys that are not in, gaps that the estimate met, and inputs that its steps need."""
    data = reverse("ledgers", args=[season.slug])
    notices = run.result["warnings"] if run else []
    gaps = [
        Item(each["message"], data, "See the data") for each in notices if each["code"] in _OF_GAPS
    ]
    return [*(_unmet_steps(season) if failed else ()), *_unsurveyed(season), *gaps]


def _unmet_steps(season: Season) -> Iterator[Item]:
    recipe = recipe_in_force(season)
    for (number, index), counts in counts_today(season, recipe).items():
        if counts.problem:
            step = recipe.components[number].steps[index]
            url = reverse("recipe-step", args=[season.slug, number, index])
            yield Item(f"“{kind_of(step).title(step)}”: {counts.problem}", url, "Open the step")


def _unsurveyed(season: Season) -> Iterator[Item]:
    codes, rows = coverage(season)
    begun = [period.number for period, cells in rows if _has_surveys(cells)]
    if not begun:  # no carcass survey is under way
        return
    url, action = reverse("coverage", args=[season.slug]), "See the surveys"
    empty = [p for p, cells in rows if not _has_surveys(cells) and _is_due(p, max(begun))]
    if empty:
        periods = listed("period", (period.number for period in empty), _MOST_NAMED)
        yield Item(f"No carcass survey is in for {periods}.", url, action)
    lacking: dict[tuple[int, ...], list[str]] = {}
    for column, code in enumerate(codes):
        numbers = (
            p.number for p, cells in rows if p.number in begun and cells[column].state == "missing"
        )
        lacking.setdefault(tuple(numbers), []).append(code)
    for gaps, reaches in lacking.items():
        if gaps:
            where, when = listed("reach", reaches, _MOST_NAMED), listed("period", gaps, _MOST_NAMED)
            yield Item(f"No carcass survey of {where} is in for {when}.", url, action)


def _has_surveys(cells: list[Cell]) -> bool:
    return any(cell.state in ("entered", "proofed") for cell in cells)


def _is_due(period: SurveyPeriod, latest: int) -> bool:
    is_over = period.end_date is not None and period.end_date < timezone.localdate()
    return not period.was_surveyed and (period.number < latest or is_over)


class Doubts(NamedTuple):
    flagged: int
    held: int
    unproofed: int
    warnings: list[str]  # of the estimate
    assumed: list[Item]

    @property
    def to_review(self) -> int:
        return self.flagged + self.held


def doubts_of(season: Season, run: EstimateRun | None) -> Doubts:
    notices = run.result["warnings"] if run else []
    told_elsewhere = _OF_GAPS | {"held-rows"}
    return Doubts(
        count_flagged(season),
        count_held(season),
        season.survey_set.filter(proofed_at=None).count(),
        [
            n["message"]
            for n in notices
            if n["level"] == "warning" and n["code"] not in told_elsewhere
        ],
        list(_assumed_to_belong(season)),
    )


def _assumed_to_belong(season: Season) -> Iterator[Item]:
    """Rows of no stated species or run count in full, and only their upload has warned of them."""
    imported = season.upload_set.filter(imported_at__isnull=False, undone_at=None).order_by("pk")
    newest = {
        (name, _UNSTATED[warning["code"]]): (pk, len(warning.get("rows", ())) or 1)
        for pk, name, warnings in imported.values_list("pk", "name", "report__warnings")
        for warning in warnings or ()
        if warning["code"] in _UNSTATED
    }
    for (name, what), (pk, rows) in newest.items():
        amount = f"{'at least ' * (rows >= MOST_KEPT)}{counted(rows, 'row')}"
        words = f"In {name}, {amount} with no {what} given counted as this season's."
        yield Item(words, f"{reverse('upload', args=[season.slug, pk])}#warnings", "See which")


def before_approval(season: Season, run: EstimateRun | None) -> list[Item]:
    return [*doubt_items(season, doubts_of(season, run), run), *missing(season, run, None)]


def doubt_items(season: Season, doubts: Doubts, run: EstimateRun | None) -> list[Item]:
    review, surveys = (reverse(name, args=[season.slug]) for name in ("review", "coverage"))
    tallied = [
        (doubts.flagged, "doubt", "still open.", review, "Review"),
        (doubts.held, "record", "held, and in no estimate.", review, "Review"),
        (doubts.unproofed, "survey", "not yet proofed against the paper.", surveys, "Proof"),
    ]
    items = [
        Item(f"{counted(count, noun)} {'is' if count == 1 else 'are'} {words}", url, action)
        for count, noun, words, url, action in tallied
        if count
    ]
    remedies = f"{run.get_absolute_url()}#notices" if run else ""
    return [
        *items,
        *doubts.assumed,
        *(Item(words, remedies, "What to do") for words in doubts.warnings),
    ]
