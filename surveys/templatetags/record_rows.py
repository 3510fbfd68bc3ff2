"""The rows of a list of carcass records. A template is slow over so many cells."""

from collections.abc import Iterable
from functools import cache

from django import template
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from surveys.models import Season
from surveys.sheets.entries import Entry
from surveys.templatetags.formats import figure, measure, trait

register = template.Library()

_STRUCK_OUT = SafeString(' class="excluded"')
_BADGE = SafeString(' <span class="badge">Excluded</span>')
_ROW = (
    '<tr{}><th scope="row"><a href="{}{}/">{}</a>{}</th><td>{}</td><td>{}</td><td>{}</td><td>{}</td>'
    '<td>{}</td><td class="number">{}</td><td>{}</td><td>{}</td><td>{}</td></tr>'
)


@register.simple_tag
def record_rows(season: Season, entries: Iterable[Entry]) -> SafeString:
    """In the order of the headings in records/rows.html."""
    records, length = reverse("records", args=[season.slug]), season.units.length
    written = cache(date_format)

    def cells(entry: Entry) -> tuple[object, ...]:
        place, traits = entry.place, entry.traits
        is_excluded = entry.stored and entry.stored.excluded
        return (
            _STRUCK_OUT if is_excluded else "",
            records,
            entry.uuid,
            _name(entry),
            _BADGE if is_excluded else "",
            entry.action,
            place.period,
            written(place.date) if place.date else "",
            place.reach,
            trait(traits.sex, "sex"),
            measure(traits.fork_length_mm, length),
            trait(traits.condition, "condition"),
            trait(traits.ad_clip, "ad_clip"),
            trait(traits.spawn_status, "spawn_status"),
        )

    return format_html_join("\n", _ROW, map(cells, entries))


def _name(entry: Entry) -> str:
    if entry.tag:
        return entry.tag
    return f"Tally of {figure(entry.count)} {entry.colour}" if entry.is_tally else "Untagged"
