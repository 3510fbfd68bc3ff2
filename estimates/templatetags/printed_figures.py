from django import template

from estimates import printed
from estimates.figure import recomputation
from estimates.models import EstimateRun

register = template.Library()
register.filter("is_our_sum", printed.is_our_sum)


@register.filter
def first_printed(run: EstimateRun) -> str:
    return printed.first_printed(run.season)


@register.filter
def printed_beside(run: EstimateRun) -> list[printed.Beside]:
    return printed.printed_beside(run.season, recomputation(run) or run)
