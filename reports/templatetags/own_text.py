from django import template

from reports.seasons import draft_findings
from reports.writing.assembly import names_of
from reports.writing.markup import names_in
from reports.writing.wording import Wording
from surveys.models import Season

register = template.Library()

_IN_EVERY_REPORT = {"stream", "species", "year", "estimate"}


@register.filter
def text_gaps(season: Season) -> list[str]:
    """What the report's text names, and an approval could not fill. Building the draft takes time."""
    wording = Wording.now(season)
    if {name for text in wording.texts.values() for name in names_in(text)} <= _IN_EVERY_REPORT:
        return []
    return wording.gaps(names_of(draft_findings(season), wording.texts))
