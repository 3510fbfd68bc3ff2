"""Which earlier years' counts are of another stretch of river than this season's."""

from collections import defaultdict

from django.db.models import QuerySet

from estimates.models import Approval, ExtentBasis
from reports.timing.years import Year
from surveys.extents import RiverExtent
from surveys.models import SeasonReach

# Its downstream and upstream ends, and their unit.
_Span = tuple[float, float, str]


def of_another_extent(now: Year, earlier: list[Year], use: str) -> frozenset[int]:
    """The years whose reaches of this use span other river miles, or whose stated extent differs.

    Where either year does not say, nothing shows that they differ.
    """
    if not earlier:
        return frozenset()
    seasons = {pk for year in (now, *earlier) for pk in year.holders}
    spans = _spans(SeasonReach.objects.filter(season__in=seasons, use=use))
    approvals = Approval.objects.filter(season__in=seasons, extent_basis=ExtentBasis.STATED)
    stated = {
        pk: RiverExtent(name).key
        for pk, name in approvals.order_by("pk").values_list("season", "extent")
    }

    def marks(year: Year) -> tuple[_Span | None, str | None]:
        return spans.get(year.season.pk) or spans.get(year.survey.pk), stated.get(year.season.pk)

    return frozenset(
        year.number
        for year in earlier
        if any(
            ours and theirs and ours != theirs
            for ours, theirs in zip(marks(now), marks(year), strict=True)
        )
    )


def _spans(uses: QuerySet[SeasonReach]) -> dict[int, _Span]:
    """Of the seasons whose reaches all have both ends, in one unit."""
    reaches = defaultdict(list)
    for season, *ends in uses.values_list(
        "season", "reach__downstream", "reach__upstream", "reach__unit"
    ):
        reaches[season].append(ends)
    spans = {}
    for season, every in reaches.items():
        lows, highs, units = zip(*every, strict=True)
        if None not in (*lows, *highs) and len(set(units)) == 1:
            spans[season] = min(lows), max(highs), units[0]
    return spans
