"""Daily water temperature, from a gauge, a logger or a sheet."""

from collections import defaultdict
from collections.abc import Hashable
from statistics import fmean

from surveys.intake.tables.header_signs import fallback_sign
from surveys.intake.tables.signs import Guess, Unread, word_set
from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Ledger, Line, Values
from surveys.ledgers.checking import GRACE
from surveys.ledgers.redd_columns import MISSING
from surveys.models import DailyTemperature, Season
from surveys.sheets.columns import Column, Target, name_column
from surveys.sheets.gauges import daily_temperatures
from surveys.sheets.gauges.quantities import TEMPERATURE
from surveys.sheets.problems import Problem, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import between
from surveys.sheets.values import label as short_text
from surveys.unit_factors import celsius_from

CELSIUS, FAHRENHEIT = "water_temp_c", "water_temp_f"
_UNIT_WORDS = {
    CELSIUS: word_set("c degc celsius centigrade"),
    FAHRENHEIT: word_set("f degf fahrenheit"),
}
_HEADED = word_set("temp temps temperature temperatures watertemp wtemp wt")
_BARE = word_set("daily water mean avg average value deg degrees c f")
_NOT_THE_MEAN = word_set("air max maximum min minimum high low range sd")
_TOO_WARM_C = 30  # for salmon, and about where a winter's °F begin


def _temperature(column: Unread) -> Guess | None:
    """45 can only be °F, but 35 could be either, so the unit is never taken from the values."""
    units = [name for name, spellings in _UNIT_WORDS.items() if column.words & spellings]
    is_headed_so = column.words & _HEADED or (column.words and column.words <= _BARE)
    if column.has_column(*_UNIT_WORDS) or not is_headed_so or column.words & _NOT_THE_MEAN:
        return None
    could = f"be the water's temperature, in °C ({CELSIUS}) or in °F ({FAHRENHEIT})"
    return Guess(units[0] if len(units) == 1 else "", could)


def _too_warm(text: str) -> tuple[str, str] | None:
    try:
        between(_TOO_WARM_C, TEMPERATURE.possible[1])(text)
    except ValueError:
        return None
    return "warm-water", f"{text} °C is too warm for salmon. Is it in °F?"


class DailyTemperatures(Ledger):
    kind = "temperatures"
    label = "Daily water temperature"
    group = "Conditions"
    intro = (
        "Each redd's dates of hatching and emergence follow from these. Upload a USGS daily-values "
        "reply (JSON), a CDEC CSV, or a sheet of dates and temperatures in °C or °F."
    )
    model = DailyTemperature
    columns = (
        c.DATE,
        name_column("station", "Station", short_text, "gauge gage site siteno logger"),
        Column(
            CELSIUS,
            "Mean temperature (°C)",
            between(*TEMPERATURE.possible),
            "tempc temperaturec watertemperaturec",
            unknown=MISSING,
            doubt=_too_warm,
        ),
        c.COMMENT,
    )
    sheet_columns = (
        Column(
            FAHRENHEIT,
            "Mean temperature (°F)",
            between(30.2, 104),
            "tempf temperaturef watertemperaturef",
            unknown=MISSING,
        ),
        c.TIME,
    )
    needs = ("date", CELSIUS)
    required = (("date",), (CELSIUS, FAHRENHEIT))
    key = ("date", "station")
    total_label = "Days of temperature"
    signs = (fallback_sign("date", "datetime timestamp"), _temperature)
    belongs_by = ("year",)
    many_seasons = True

    def days_beyond(self, season: Season) -> int:
        """The last redds' fry are still in the gravel when the season ends."""
        return GRACE.days

    def tidy(self, values: Values) -> list[Values]:
        if CELSIUS not in values and FAHRENHEIT in values:
            values = values | {CELSIUS: round(celsius_from(values[FAHRENHEIT]), 2)}
        return [values] if CELSIUS in values else []

    def as_sheet(self, content: bytes) -> tuple[bytes, list[Problem]] | None:
        found = daily_temperatures(content)
        return found and (found.sheet, found.warnings)

    def combined(self, records: list[Line], sheet: Sheet) -> list[Line]:
        """A logger's readings have times, and each day takes their mean."""
        if not _has_times(sheet):
            return super().combined(records, sheet)
        days: dict[Hashable, list[Line]] = defaultdict(list)
        for line in records:
            days[self.key_of(line.values)].append(line)
        _say_that_days_are_means(sheet, list(days.values()))
        return list(map(_mean_of, days.values()))


def _has_times(sheet: Sheet) -> bool:
    """A date that was made local has lost its time, so the file's own columns are looked at too."""
    sources = [index for index, target in sheet.feeds.items() if target == Target("date")]
    texts = (text for index in (sheet.positions["date"], *sources) for text in sheet.cells[index])
    return "time" in sheet.positions or any(":" in text for text in texts)


def _mean_of(readings: list[Line]) -> Line:
    first = readings[0]
    if len(readings) > 1:
        first.values[CELSIUS] = round(fmean(line.values[CELSIUS] for line in readings), 2)
        first.summed_rows = tuple(line.row or 0 for line in readings)
    return first


def _say_that_days_are_means(sheet: Sheet, days: list[list[Line]]) -> None:
    if (most := max(map(len, days), default=0)) > 1:
        sheet.warn("daily-mean", "Each day's temperature is the mean of its readings.")
    if partial := [day[0].values["date"] for day in days if 2 * len(day) < most]:
        sheet.warn("missing-temperature", f"These means are of few readings: {some(partial)}.")
