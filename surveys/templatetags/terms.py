"""Help with statistical terms, at the foot of the first card that uses each."""

import re

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from surveys.glossary import terms_in

register = template.Library()

_CARD_END = "</section>"
_EXPLAINED_IN_PLACE = re.compile(r'data-explains="([^"]+)"')
# Cells of bare numbers go with the markup: they name no term, and a report has thousands.
_MARKUP = re.compile(
    r'<(?:td class="number">[^<a-zA-Z]*</td>|(script|svg|select|textarea)\b.*?</\1>|[^>]*>)',
    re.DOTALL,
)


@register.simple_block_tag
def with_terms(content: SafeString) -> SafeString:
    explained = set(_EXPLAINED_IN_PLACE.findall(content))
    parts = []
    for part in content.split(_CARD_END):
        terms = [term for term in terms_in(_MARKUP.sub(" ", part)) if term.name not in explained]
        explained.update(term.name for term in terms)
        parts.append(
            part + render_to_string("parts/terms.html", {"terms": terms}) if terms else part
        )
    return SafeString(_CARD_END.join(parts))
