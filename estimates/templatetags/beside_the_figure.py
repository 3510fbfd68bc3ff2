from django import template

from estimates.extents import extent_of
from estimates.large_doubts import large_doubts
from estimates.models import EstimateRun

register = template.Library()
register.filter(large_doubts)


@register.filter
def part_of_river(run: EstimateRun) -> str:
    """Nothing for the whole river, or for what cannot be a season's figure."""
    if not run.is_whole_run or (extent := extent_of(run)).is_whole:
        return ""
    return str(extent)
