"""What a tab's name says of its rows, as “Week 3”, “Reach 2” and “Coho” do."""

import re
from collections.abc import Collection
from contextlib import suppress

from surveys.intake.scope import Scope
from surveys.sheets.belonging import RUN_CODES, SPECIES_AND_RUN, SPECIES_CODES
from surveys.sheets.columns import Layout
from surveys.sheets.dates import parse_date

_NUMBERED = {
    "period": re.compile(r"(?:week|wk|period)\W*(\d{1,3})"),
    "reach": re.compile(r"(?:reach|section)\W+(\w{1,20})"),
    "crew": re.compile(r"((?:boat|crew|team)\W*\w{1,20})"),
}
_ACTIONS = {"tagged": "tagged", "chopped": "chopped"} | dict.fromkeys(
    ("recaptured", "recaptures", "recaps", "recovered", "recoveries"), "recaptured"
)
_SEXES = {"male": "M", "males": "M", "female": "F", "females": "F"}
_DAY_AND_MONTH = re.compile(r"[a-z]{3,9}[. -]{0,2}\d\d?|\d\d?[ -]?[a-z]{3,9}", re.IGNORECASE)
_FILLER = re.compile(r"\b((19|20)\d\d|data|survey|surveys|carcass|carcasses|redds?|counts?)\b")


def values_in(
    name: str, layout: Layout, present: Collection[str], scope: Scope | None
) -> dict[str, str]:
    """Only for columns that the table lacks."""
    found = _season_in(name)
    for column, pattern in _NUMBERED.items():
        if said := re.fullmatch(pattern.pattern, name, re.IGNORECASE):
            found[column] = said[1]
    if day := _day_in(name, scope):
        found["date"] = day
    action = _ACTIONS.get(name.casefold()) if "tag" in present else None
    if action and (action == "recaptured" or "chopped" not in present):
        found["action"] = action
    if name.casefold() in _SEXES:
        found["sex"] = _SEXES[name.casefold()]
    if "date" in present:
        found.pop("period", None)  # a tab's number need not be the period's, and the dates say
    return {n: text for n, text in found.items() if n in layout.by_name and n not in present}


def _day_in(name: str, scope: Scope | None) -> str:
    """“Oct 7” is the one within the season's twelve months."""
    with suppress(ValueError):
        return name if not name.isdigit() and parse_date(name) else ""
    if scope is None or scope.is_one_of_many or not _DAY_AND_MONTH.fullmatch(name):
        return ""
    for year in (scope.first.year, scope.last.year):
        with suppress(ValueError):
            if scope.first <= (day := parse_date(f"{name} {year}")) <= scope.last:
                return day.isoformat()
    return ""


def _season_in(name: str) -> dict[str, str]:
    year = re.fullmatch(r"\D*((?:19|20)\d\d)\D*", name)
    words = " ".join(_FILLER.sub("", name.casefold().replace("_", " ")).split())
    found = {"year": year[1]} if year and not words else {}
    if len(words) > 2 and (
        words in SPECIES_AND_RUN or SPECIES_CODES.get(words, "other") != "other"
    ):
        return {"species": words}
    return {"run": words} if len(words) > 3 and RUN_CODES.get(words) else found
