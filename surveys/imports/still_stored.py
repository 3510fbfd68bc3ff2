"""Rows that this file leaves out may have come in with an earlier version of it, and still count.

A survey may have been given another species since, or a submission may have been rejected.
"""

from collections import Counter
from datetime import date
from typing import Any

from surveys.intake.plan.types import Plan
from surveys.models import Upload
from surveys.sheets.problems import Problem, counted, some


def still_stored(upload: Upload, plan: Plan[Any], left_out_days: set[date]) -> list[Problem]:
    if not (left_out_days and plan.stored):
        return []
    kind, outgoing = plan.kind, set(plan.removed)
    namesakes = upload.season.upload_set.filter(kind=upload.kind, name=upload.name)
    related = plan.uploads | set(namesakes.values_list("pk", flat=True))
    earlier = [
        r for r in plan.stored if kind.origin_of(r).upload_id in related and r not in outgoing
    ]
    restated = [*plan.unchanged, *(old for old, _ in plan.changed)]
    beyond = _by_day(plan, earlier) - _by_day(plan, restated)
    if not (days := sorted(left_out_days & beyond.keys())):
        return []
    message = (
        f"This file leaves out rows of {some(days, 8)}, but {counted(sum(beyond[day] for day in days), 'row')} "
        "that an earlier upload gave for those days would still count. If they are the same rows, have this "
        "file replace that upload."
    )
    return [Problem("still-stored", message)]


def _by_day(plan: Plan[Any], records: list[Any]) -> Counter[date]:
    if "date" not in (survey := plan.kind.identity.survey):
        return Counter()
    return Counter(plan.kind.place_of(record)[survey.index("date")] for record in records)
