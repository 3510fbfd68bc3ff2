"""Parts of an estimate, rounded so that they add up to it."""

from collections.abc import Mapping
from typing import Any

from django import template

from estimates import rounding
from estimates.models import EstimateRun

register = template.Library()


@register.filter
def whole_totals(run: EstimateRun) -> dict[str, int]:
    """One survey of a river's total has no parts of its own."""
    return {} if run.part is not None else rounding.whole_totals(run.totals, run.estimate or 0)


@register.filter
def whole_periods(result: Mapping[str, Any]) -> list[dict[str, Any]]:
    return rounding.whole_periods(result)
