"""surveys.records.plan, as 0.1.0 had it."""

from collections.abc import Iterable
from typing import Any

from surveys.carcasses.kind import CARCASSES
from surveys.carcasses.loading import survey_places as survey_places
from surveys.carcasses.plans import plan_additions as plan_additions
from surveys.intake.plan import types
from surveys.intake.plan.sheets import plan_records
from surveys.models import Season
from surveys.sheets.entries import Entry
from surveys.sheets.problems import Problem

describe_changes = CARCASSES.describe_changes


class _AnyCarcassPlan(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, types.Plan) and instance.kind is CARCASSES


class Plan(types.Plan[Entry], metaclass=_AnyCarcassPlan):
    def __init__(
        self,
        season: Season,
        placement: Any,
        matches: types.Matches[Entry],
        placed: list[Entry],
        fish: dict[object, list[Entry]],
        errors: Iterable[Problem] = (),
        warnings: Iterable[Problem] = (),
    ) -> None:
        super().__init__(CARCASSES, season, placement, matches, placed, fish=fish)
        self.errors, self.warnings = list(errors), list(warnings)


def plan_sheet(
    season: Season,
    entries: list[Entry],
    fields: Iterable[str],
    create: bool = False,
    overlap: str = types.ASK,
) -> types.Plan[Entry]:
    terms = types.Terms(frozenset(fields), create=create, overlap=overlap)
    return plan_records(CARCASSES, season, entries, terms)
