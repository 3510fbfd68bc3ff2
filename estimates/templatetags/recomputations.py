from django import template

from estimates.differences import Verdict, verdict_on
from estimates.models import EstimateRun

register = template.Library()


@register.filter
def verdict(run: EstimateRun | None) -> Verdict | None:
    """A base of a recipe has none: the whole run is what is recomputed."""
    return verdict_on(run) if run and run.part is None else None
