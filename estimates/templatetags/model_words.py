"""A model's formula, for a person to read."""

from django import template

from estimates.methods.cjs.terms import in_words

register = template.Library()
register.filter("depends", in_words)
