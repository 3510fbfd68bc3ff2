"""Help with statistical terms, at the foot of the first card that uses each."""

import re

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from surveys.glossary import Term, terms_in

register = template.Library()

_CARD_END = "</section>"
_MARKUP = re.compile(r"<(script|svg|select|textarea)\b.*?</\1>|<[^>]*>", re.DOTALL)


@register.simple_block_tag
def with_terms(content: SafeString) -> SafeString:
    explained: set[Term] = set()
    parts = []
    for part in content.split(_CARD_END):
        terms = [term for term in terms_in(_MARKUP.sub(" ", part)) if term not in explained]
        explained.update(terms)
        parts.append(
            part + render_to_string("parts/terms.html", {"terms": terms}) if terms else part
        )
    return SafeString(_CARD_END.join(parts))
