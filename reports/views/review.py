"""The Review tab. It is here, and its forms are in `surveys`, because it needs the estimate."""

from collections.abc import Iterable

from django.db.models import F, Model
from django.http import HttpResponse
from django.shortcuts import render

from estimates.effects import weigh_doubts
from surveys.access import ANALYSE, Request, season_view
from surveys.devices.submissions import keeper_for
from surveys.doubts.groups import HELD_RECORDS, HELD_ROWS, Doubt, decisions
from surveys.models import Season
from surveys.views.base import page_of
from surveys.views.review import last_settled

_EXAMPLES, _PAGE, _DECISIONS_A_PAGE = 3, 50, 30


_Described = tuple[Model, str]  # with words for a record from a device


@season_view(ANALYSE)
def queue(request: Request, season: Season) -> HttpResponse:
    if "decided" in request.GET:
        return _decided(request, season)
    found = weigh_doubts(season)
    chosen = [each for each in found.groups if each.group.kind == request.GET.get("code")]
    page = page_of(request, chosen[0].group.doubts, _PAGE) if chosen else None
    listed = [
        (each, _described(season, each.group.kind, page or each.group.doubts[:_EXAMPLES]))
        for each in chosen or found.groups
    ]
    settled = last_settled(request, season)
    context = {"found": found, "listed": listed, "page": page, "settled": settled}
    return render(request, "review/queue.html", context)


def _decided(request: Request, season: Season) -> HttpResponse:
    """Each decision, or with `of`, every doubt that one settled."""
    every = decisions(season)
    chosen = [each for each in every if each.key == request.GET.get("of")]
    page = page_of(request, chosen[0].group.doubts if chosen else every, _DECISIONS_A_PAGE)
    listed = [
        (each, _described(season, each.group.kind, page if chosen else each.group.doubts[:1]))
        for each in chosen or page
    ]
    context = {"page": page, "listed": listed, "is_one": bool(chosen)}
    return render(request, "review/decided.html", context)


def _described(season: Season, kind: str, doubts: Iterable[Doubt]) -> list[_Described]:
    ids = [doubt.pk for doubt in doubts]
    if kind == HELD_RECORDS:
        held = season.submissions.filter(pk__in=ids).select_related("user")
        return [(each, keeper_for(season, each.kind).describe(each)) for each in held]
    if kind == HELD_ROWS:
        rows = season.held_rows.filter(pk__in=ids).annotate(file=F("upload__name"))
        return [(row, "") for row in rows]
    return [(flag, "") for flag in season.flags.filter(pk__in=ids)]
