from django import template

from estimates.large_doubts import large_doubts

register = template.Library()
register.filter(large_doubts)
