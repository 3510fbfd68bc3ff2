"""What is in, by reach and period, and what a device needs to work offline."""

from collections import Counter
from typing import Any, NamedTuple

from django.db.models import Count, Sum

from surveys.models import Encounter, Season, Survey, SurveyPeriod, Tally
from surveys.seasons import reaches_of


class Cell(NamedTuple):
    """`state` is proofed, entered, missing, or blank for a period that has not begun."""

    state: str
    fish: int
    surveys: list[Survey]


def fish_by_survey(season: Season) -> Counter[tuple[int, int | None]]:
    """Fish handled, by period and survey id."""
    handled: Counter[tuple[int, int | None]] = Counter()
    for model, total in ((Encounter, Count("pk")), (Tally, Sum("count"))):
        rows = (
            model.objects.filter(season=season, excluded=False)
            .values_list("period", "survey")
            .annotate(fish=total)
        )
        handled.update({(period, survey): fish for period, survey, fish in rows})
    return handled


def coverage(season: Season) -> tuple[list[str], list[tuple[SurveyPeriod, list[Cell]]]]:
    """Reach codes, and a row of cells for each period. A blank code is for records with no reach."""
    handled = fish_by_survey(season)
    surveys: dict[tuple[int, str], list[Survey]] = {}
    for survey in season.survey_set.select_related("reach"):
        surveys.setdefault(
            (survey.period_id, survey.reach.code if survey.reach else ""), []
        ).append(survey)
    loose = {period for period, survey in handled if survey is None} | {
        period for period, code in surveys if not code
    }
    codes = [reach.code for reach in reaches_of(season)] + [""] * bool(loose)
    periods = list(season.periods.all())
    begun = {period for period, _ in (*surveys, *handled)}
    latest = max((period.number for period in periods if period.pk in begun), default=-1)

    def cell(period: SurveyPeriod, code: str) -> Cell:
        here = surveys.get((period.pk, code), [])
        fish = sum(handled[period.pk, survey.pk] for survey in here) + (
            0 if code else handled[period.pk, None]
        )
        if here or fish:
            return Cell(
                "proofed" if here and all(s.proofed_at for s in here) else "entered", fish, here
            )
        return Cell(
            "missing" if code and period.number <= latest and period.pk not in loose else "", 0, []
        )

    return codes, [(period, [cell(period, code) for code in codes]) for period in periods]


def field_kit(season: Season) -> dict[str, Any]:
    fish: dict[str, dict[str, Any]] = {}
    rows = Encounter.objects.filter(season=season, excluded=False).exclude(carcass__tag="")
    columns = (
        "carcass__tag",
        "carcass__sex",
        "carcass__fork_length_mm",
        "carcass__ad_clip",
        "period__number",
        "action",
    )
    for tag, sex, length, clip, period, action in rows.order_by("period__number", "pk").values_list(
        *columns
    ):
        known = fish.setdefault(
            tag,
            {"tag": tag, "sex": sex, "fork_length_mm": length, "ad_clip": clip, "sightings": []},
        )
        known["sightings"].append({"period": period, "action": action})
    return {
        "name": str(season),
        "length_unit": season.crews_measure_in,
        **{
            name: getattr(season, name)
            for name in ("shortest_mm", "longest_mm", "collects_heads", "is_locked")
        },
        "reaches": [{"code": reach.code, "name": reach.name} for reach in reaches_of(season)],
        "periods": list(
            season.periods.values("number", "start_date", "end_date", "sampling_rate", "tag_colour")
        ),
        "fish": list(fish.values()),
    }
