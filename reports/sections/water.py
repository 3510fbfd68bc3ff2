"""Flow, clarity and temperature, from the crews' readings and from gauges."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import NamedTuple, TypeAlias

from reports.document import Block, Figure, Heading, Series, Table, Text, day, shown, text_column
from reports.sections.subject import Subject
from reports.sections.tabulating import periods_in_words, sentences
from surveys.models import Survey

SurveysByPeriod: TypeAlias = dict[int, list[Survey]]
_Stations: TypeAlias = dict[str, dict[date, float]]


class _Kind(NamedTuple):
    key: str
    noun: str
    stored_unit: str
    places: str
    ledger: str = ""  # of its daily means at a gauge


_KINDS = {
    "flow_cfs": _Kind("flow", "flow", "cfs", "0", "flows"),
    "secchi_m": _Kind("clarity", "Secchi depth", "m", "1"),
    "water_temp_c": _Kind("temperature", "water temperature", "°C", "1", "temperatures"),
}


@dataclass
class Measure:
    """One quantity, in the program's unit."""

    kind: _Kind
    unit: str
    readings: list[float]  # the crews'
    stations: _Stations
    by_period: dict[int, float]
    source: str  # a note on where `by_period` is from

    @property
    def noun(self) -> str:
        return self.kind.noun

    @property
    def name(self) -> str:
        return self.noun[0].upper() + self.noun[1:]

    @property
    def heading(self) -> Heading:
        return Heading(f"{self.name} ({self.unit})", self.kind.places)

    def words(self, value: float) -> str:
        return f"{shown(value, self.kind.places)} {self.unit}"


def measures_of(subject: Subject, by_period: SurveysByPeriod) -> list[Measure]:
    """Those that were recorded."""
    every = (_measure(subject, by_period, column) for column in _KINDS)
    return [measure for measure in every if measure.readings or measure.stations]


def _measure(subject: Subject, by_period: SurveysByPeriod, column: str) -> Measure:
    kind, unit = _KINDS[column], subject.units.for_column(column)

    def converted(value: float) -> float:
        return unit.of(value) if unit else value

    stations: _Stations = defaultdict(dict)
    for row in subject.seen.rows(kind.ledger) if kind.ledger else ():
        stations[row["station"] or "the gauge"][row["date"]] = converted(row[column])
    values = {
        number: [converted(v) for survey in surveys if (v := getattr(survey, column)) is not None]
        for number, surveys in by_period.items()
    }
    readings = [value for each in values.values() for value in each]
    source = "The crews' readings are averaged over each period."
    # One column never mixes the crews' readings with a gauge's, nor one gauge with another.
    if not readings and len(stations) == 1:
        ((station, daily),) = stations.items()
        values = {
            number: [daily[when] for when in {s.date for s in surveys} if when in daily]
            for number, surveys in by_period.items()
        }
        source = f"The {kind.noun} is the mean at {station} on the days surveyed."
    means = {number: fmean(each) for number, each in values.items() if each}
    symbol = unit.symbol if unit else kind.stored_unit
    return Measure(kind, symbol, readings, stations, means, source if means else "")


def water_blocks(measures: list[Measure]) -> Iterator[Block]:
    if not measures:
        return
    figures = [figure for measure in measures if (figure := _figure(measure))]
    cites = ["conditions", *(figure.key for figure in figures)]
    yield Text(sentences(*map(_in_words, measures)), cites=cites)
    yield _ranges(measures)
    yield from figures


def _in_words(measure: Measure) -> str:
    if not measure.readings:
        return sentences(*(_gauge_in_words(measure, name) for name in measure.stations))
    means = {number: measure.words(mean) for number, mean in measure.by_period.items()}
    low, high = (measure.words(end(measure.by_period.values())) for end in (min, max))
    if low == high:
        return f"Mean {measure.noun} was {low}."
    lowest, highest = (
        periods_in_words(n for n, words in means.items() if words == end) for end in (low, high)
    )
    return f"Mean {measure.noun} ranged from {low} in {lowest} to {high} in {highest}."


def _gauge_in_words(measure: Measure, station: str) -> str:
    daily = measure.stations[station]
    peak = max(daily, key=daily.__getitem__)
    return (
        f"Daily {measure.noun} at {station} averaged {measure.words(fmean(daily.values()))}, and "
        f"peaked at {measure.words(daily[peak])} on {day(peak)}."
    )


def _ranges(measures: list[Measure]) -> Table:
    readings = {measure.heading.label: measure.readings for measure in measures}
    for measure in measures:
        for station, daily in measure.stations.items():
            readings[f"Daily {measure.noun} at {station} ({measure.unit})"] = list(daily.values())
    headings = [text_column("Measure"), Heading("Readings")]
    return Table(
        "Conditions",
        [*headings, *(Heading(name, "1") for name in ("Mean", "Lowest", "Highest"))],
        [[label, len(v), fmean(v), min(v), max(v)] for label, v in readings.items() if v],
        key="conditions",
        caption="Mean and range of the river conditions recorded over the season",
    )


def _figure(measure: Measure) -> Figure | None:
    """Snider's figure 2. A gauge's daily record shows more than the means by period."""
    if measure.stations:
        return _daily_figure(measure)
    if len(measure.by_period) < 2:
        return None
    label, places = measure.heading
    periods = list(range(min(measure.by_period), max(measure.by_period) + 1))
    return Figure(
        f"{measure.name} by period",
        "Survey period",
        label,
        periods,
        [Series(label, [measure.by_period.get(number) for number in periods], "line")],
        y_kind=places,
        key=f"{measure.kind.key}-by-period",
        caption=f"Mean {measure.noun} ({measure.unit}) in each survey period",
    )


def _daily_figure(measure: Measure) -> Figure:
    found = [when.toordinal() for daily in measure.stations.values() for when in daily]
    days = [date.fromordinal(n) for n in range(min(found), max(found) + 1)]
    series = [
        Series(station, [daily.get(when) for when in days], "line")
        for station, daily in measure.stations.items()
    ]
    label, places = measure.heading
    return Figure(
        f"Daily mean {measure.noun}",
        "Date",
        label,
        days,
        series,
        "date",
        places,
        has_table=False,
        key=f"daily-{measure.kind.key}",
        caption=f"Daily mean {measure.noun} ({measure.unit}) at {' and '.join(measure.stations)}",
    )
