from django import template

from reports import fonts
from reports.document import Document

register = template.Library()


@register.filter
def font_warning(document: Document) -> str:
    return fonts.warning_for(document, "pdf")
