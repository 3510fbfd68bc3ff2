"""What reports have printed: figures to set the estimate beside, and other years' results."""

from dataclasses import replace

from surveys.access import ANALYSE
from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Ledger, Values
from surveys.models import Measure, PrintedFigure, Quantity, YearlyResult
from surveys.models.printed import MEASURES_IN_UNITS
from surveys.sheets.carcass_columns import YES_NO
from surveys.sheets.columns import Column, codes, name_column
from surveys.sheets.problems import refusal
from surveys.sheets.values import amount, between, whole, words
from surveys.units import Units

_LARGEST = 10**12  # a large river has billions of eggs
_MOST_WEEKS, _OLDEST = 53, 9
_SHORTEST_MEAN_MM = 150
_printed = amount(0, _LARGEST)


def _value(text: str) -> float:
    """A share is in percent, with or without its sign."""
    return between(0, 100)(text[:-1].strip()) if text.endswith("%") else _printed(text)


def _codes_of(choices: type[Quantity] | type[Measure]) -> dict[str, str]:
    return codes(**{each.value: each.label.casefold() for each in choices})


class PrintedFigures(Ledger):
    kind = "printed"
    label = "Published figures to compare"
    group = "Other counts"
    intro = (
        "A figure that a report has printed for this season. Our report sets it beside our own "
        "figure for the same fish, with the difference and your reason for it."
    )
    model = PrintedFigure
    columns = (
        Column("covers", "What it covers", words(120), "extent area"),
        Column("printed", "Printed figure", _printed, "estimate published value"),
        Column("lower", "Lower limit", _printed, "lcl lowerlimit lowerci"),
        Column("upper", "Upper limit", _printed, "ucl upperlimit upperci"),
        c.LEVEL,
        replace(c.SOURCE, label="Source (with its table or page)"),
        Column("part", "Part of our estimate (blank for the whole)", words(80)),
        Column("quantity", "What it counts", aliases="counts", codes=_codes_of(Quantity)),
        Column("our_sum", "Our sum (yes, if the source prints only its parts)", codes=YES_NO),
        Column("reason", "Why ours differs", words(600), "why explanation"),
        Column("explained", "Our figure (the one that the reason explains)", _printed, "ours"),
        c.COMMENT,
    )
    needs = ("covers", "printed", "source")
    key = titles = ("covers",)
    total_label = "Figures"
    belongs_by = ()
    roles = ANALYSE

    def tidy(self, values: Values) -> list[Values]:
        c.check_interval(values, "printed")
        if "reason" in values and "explained" not in values:
            message = "Give our figure as it stands, so that the reason is dropped if that changes."
            raise refusal("missing-value", message, column="explained")
        if values.get("quantity") == Quantity.START and "part" not in values:
            raise refusal("missing-value", "Name the part whose start this is.", column="part")
        return [values]


class YearlyResults(Ledger):
    kind = "yearly-results"
    label = "Results of other years"
    group = "Other counts"
    intro = (
        "Results from reports, for years whose records are not here: one value a row, with shares "
        "in percent. This season and later ones are compared with those that cover the same water."
    )
    model = YearlyResult
    columns = (
        Column("result_year", "Year", whole(1850, 2200), "year runyear"),
        Column("measure", "Measure", aliases="result", codes=_codes_of(Measure)),
        name_column("group", "Group (its reach, week, age or area)", words(80), "reach week age"),
        Column("value", "Value", _value),
        Column("lower", "Lower limit", _value, "lcl lowerlimit lowerci"),
        Column("upper", "Upper limit", _value, "ucl upperlimit upperci"),
        c.LEVEL,
        Column("covers", "What it covers (blank if the same as this season)", words(120), "extent"),
        Column("method", "Method", words(80), "estimator"),
        c.SOURCE,
        c.COMMENT,
    )
    needs = ("result_year", "measure", "value", "source")
    key = ("measure", "result_year", "covers", "group")
    titles = ("covers", "group")
    total_label = "Results"
    belongs_by = ()
    roles = ANALYSE

    def tidy(self, values: Values) -> list[Values]:
        c.check_interval(values, "value")
        if "measure" in values and "value" in values:
            measure = Measure(values["measure"])
            _check_value(measure, values["value"])
            return [values | {"group": _group(measure, values.get("group", ""))}]
        return [values]

    def codes_in_other_units(self, units: Units) -> set[str]:
        own = (units.length, units.density)
        return {code for code, each in MEASURES_IN_UNITS.items() if each.unit not in own}


def _check_value(measure: Measure, value: float) -> None:
    if measure.is_percent and value > 100:
        raise refusal("bad-value", "A share is in percent, from 0 to 100.", column="value")
    if measure in (Measure.MEAN_LENGTH, Measure.CUTOFF) and value < _SHORTEST_MEAN_MM:
        raise refusal("bad-value", f"Give lengths in mm: {value:g} is too short.", column="value")
    if measure in (Measure.MEAN_LENGTH_CM, Measure.CUTOFF_CM) and value >= _SHORTEST_MEAN_MM:
        raise refusal("bad-value", f"Give lengths in cm: {value:g} is too long.", column="value")


def _group(measure: Measure, group: str) -> str:
    if not measure.by:
        if group:
            raise refusal("bad-value", f"“{measure.label}” has no groups.", column="group")
        return ""
    if not group:
        raise refusal("missing-value", f"Give the group: {measure.label}.", column="group")
    if most := {"calendar week": _MOST_WEEKS, "age": _OLDEST}.get(measure.by):
        try:
            return str(whole(1, most)(group))
        except ValueError as error:
            raise refusal("bad-value", str(error), column="group") from None
    return group
