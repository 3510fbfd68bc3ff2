"""Every page, as each role reads it, is in the field's words."""

import re

import pytest

from surveys.glossary import TERMS, terms_in
from tests.access.reading import Page, pages_for

pytestmark = pytest.mark.no_database

# A sheet's column name may be shown as code or in quotes, since people have to type it.
FAULTS = {
    "our own word": r"(?i)\b(bases?|components?|recipes?|ledgers?)\b",
    "a run that is no salmon run": r"(?i)(?<!, )\brun \d{1,3}\b|\b(re-?|dry |latest |approved )runs?\b",
    "a stored name": r"(?<!“)\b[a-z]+_[a-z_]+\b",
    "a method's code": r"\b(cjs|jolly-seber|schaefer|petersen|live-(trapezoid|gaussian|peak))\b",
    "a Python value": r"\b(True(?! count)|False|nan|inf)\b|[:(] ?None\b|\bNone[:,]|[{\[]'",
    "a long float": r"\d\.\d{7,}|\de[-+]\d\d\b",
    "a timestamp": r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d",
    "a formula": r"\b[a-z]+ ?\+ ?[a-z]+\b",
}


def faults_in(text):
    return [
        f"{fault}: {text[max(0, found.start() - 30) : found.end() + 20]}"
        for fault, pattern in FAULTS.items()
        for found in re.finditer(pattern, text)
    ]


@pytest.mark.parametrize("role", ["manager", "crew", "biologist", "admin"])
def test_no_page_shows_our_words_or_a_raw_value(office, role):
    pages = pages_for(office, role)
    assert f"/seasons/{office.season.slug}/" in pages
    faults = [
        f"{path} has {fault}" for path, page in pages.items() for fault in faults_in(page.text)
    ]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    "text",
    ["Run 26", "The Recipe", "ad_clip", "by cjs", "Final: True", "0.45000001", "sex+length",
     "2025-10-01T09:30:00Z"],
)  # fmt: skip
def test_each_kind_of_fault_is_noticed(text):
    assert len(faults_in(Page(f"<p>{text}</p>").text)) == 1


def test_a_term_is_explained_once_on_the_page_that_uses_it(office):
    page = office.clients["biologist"].get(office.plain.get_absolute_url())
    text, meanings = Page(page.text).text, {term.name: term.meaning for term in TERMS}
    assert [text.count(meanings[name]) for name in ("Petersen", "Seed", "Spline")] == [1, 1, 0]


def test_a_term_is_not_found_inside_another():
    assert [term.name for term in terms_in("Cormack-Jolly-Seber recapture rate")] == [
        "Cormack-Jolly-Seber"
    ]
