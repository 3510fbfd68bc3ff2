"""Where and how the survey ran: reaches, effort and conditions."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from statistics import fmean

from reports.document import Block, Figure, Heading, Series, Table, Text, day, in_words, text_column
from reports.sections.subject import Subject
from surveys.models import Reach, Survey
from surveys.sheets.gauges.quantities import FLOW, TEMPERATURE, Quantity
from surveys.units import Units

_GAUGED = (FLOW, TEMPERATURE)  # the ledger of each is named for it
_READINGS = {
    "flow_cfs": ("Flow (cfs)", "0"),
    "water_temp_c": ("Water temperature (°C)", "1"),
    "secchi_m": ("Clarity: Secchi depth (m)", "1"),
}


def reaches(subject: Subject) -> Iterator[Block]:
    uses: dict[Reach, list[str]] = defaultdict(list)
    for season in dict.fromkeys((subject.season, subject.seen.survey)):
        for use in season.reach_uses.select_related("reach"):
            outside = " (outside the study area)" * (use.use == "redds" and not use.in_study_area)
            uses[use.reach].append(use.use_in_words + outside)
    if uses:
        headings = [*map(text_column, ("Reach", "Name", "Surveyed for")), Heading("From", "1")]
        headings += [
            Heading("To", "1"),
            text_column("Unit"),
            Heading(subject.units.far.label("Length (km)"), "1"),
        ]
        rows = [
            [
                r.code,
                r.name,
                ", ".join(dict.fromkeys(use)),
                r.upstream,
                r.downstream,
                r.unit if r.upstream is not None else None,
                subject.units.far.of(r.length_km),
            ]
            for r, use in uses.items()
        ]
        yield Table("Reaches", headings, rows).without_empty_columns()


def conditions(subject: Subject) -> Iterator[Block]:
    by_period: dict[int, list[Survey]] = defaultdict(list)
    for survey in subject.seen.carcass_season.survey_set.select_related("period"):
        if survey.period.number in subject.periods:
            by_period[survey.period.number].append(survey)
    surveys = [survey for each in by_period.values() for survey in each]
    if days := sorted({survey.date for survey in surveys if survey.date}):
        yield Text(
            f"Crews made {len(surveys):,} surveys on {len(days):,} days, from {day(days[0])} to "
            f"{day(days[-1])}, in {len(by_period)} periods."
        )
    if surveys:
        yield _effort(subject, by_period)
    yield from _ranges(subject, surveys)
    for gauged in _GAUGED:
        yield from _gauges(subject, gauged)
    for name, (label, kind) in _readings(subject.units).items():
        means = [_mean(each, name, subject.units) for each in by_period.values()]
        if sum(value is not None for value in means) > 1:
            title = f"{label.split(' (')[0]} by period"
            series = [Series(label, means, "line")]
            yield Figure(title, "Survey period", label, list(by_period), series, y_kind=kind)


def _effort(subject: Subject, by_period: dict[int, list[Survey]]) -> Table:
    rows = []
    for number, surveys in by_period.items():
        days = [survey.date for survey in surveys if survey.date]
        hours = [_hours(survey) for survey in surveys]
        weather = Counter(survey.weather.lower() for survey in surveys if survey.weather)
        rate = subject.periods[number].sampling_rate
        rows.append(
            [number, min(days, default=None), max(days, default=None), len(surveys)]
            + [
                None if None in hours else sum(filter(None, hours)),
                f"1 in {rate:g}" if rate > 1 else None,
            ]
            + [_mean(surveys, name, subject.units) for name in _READINGS]
            + [", ".join(name for name, _ in weather.most_common(3))]
        )
    headings = [Heading("Period", "id"), text_column("First day"), text_column("Last day")]
    headings += [Heading("Surveys"), Heading("Hours", "1"), text_column("Sampling")]
    headings += [
        *(Heading(*reading) for reading in _readings(subject.units).values()),
        text_column("Weather"),
    ]
    return Table("Effort and conditions by period", headings, rows).without_empty_columns()


def _ranges(subject: Subject, surveys: list[Survey]) -> Iterator[Block]:
    readings = {
        label: _values(surveys, name, subject.units)
        for name, (label, _) in _readings(subject.units).items()
    }
    for gauged in _GAUGED:
        for station, days in _stations(subject, gauged).items():
            label = f"Daily {gauged.noun} at {station or 'the gauge'} ({gauged.unit})"
            readings[subject.units.label(gauged.column, label)] = list(days.values())
    rows = [[label, len(v), fmean(v), min(v), max(v)] for label, v in readings.items() if v]
    if rows:
        headings = [text_column("Measure"), Heading("Readings")]
        yield Table(
            "Conditions",
            [*headings, *(Heading(n, "1") for n in ("Mean", "Lowest", "Highest"))],
            rows,
        )
    if weather := Counter(survey.weather.lower() for survey in surveys if survey.weather):
        yield Text(
            f"Weather, in surveys: {in_words(f'{name} {n:,}' for name, n in weather.most_common(8))}."
        )


def _gauges(subject: Subject, gauged: Quantity) -> Iterator[Block]:
    if stations := _stations(subject, gauged):
        found = [when for values in stations.values() for when in values]
        days = [
            date.fromordinal(n) for n in range(min(found).toordinal(), max(found).toordinal() + 1)
        ]
        series = [
            Series(s or "Gauge", [values.get(d) for d in days], "line")
            for s, values in stations.items()
        ]
        title, label = f"Daily mean {gauged.noun}", f"{gauged.noun.capitalize()} ({gauged.unit})"
        label = subject.units.label(gauged.column, label)
        kind = _READINGS[gauged.column][1]
        yield Figure(title, "Date", label, days, series, "date", kind, has_table=False)


def _stations(subject: Subject, gauged: Quantity) -> dict[str, dict[date, float]]:
    stations: dict[str, dict[date, float]] = defaultdict(dict)
    for row in subject.seen.rows(f"{gauged.noun}s"):
        stations[row["station"]][row["date"]] = _in(
            subject.units, gauged.column, row[gauged.column]
        )
    return stations


def _readings(units: Units) -> dict[str, tuple[str, str]]:
    return {name: (units.label(name, label), kind) for name, (label, kind) in _READINGS.items()}


def _in(units: Units, column: str, value: float) -> float:
    return unit.of(value) if (unit := units.for_column(column)) else value


def _values(surveys: list[Survey], name: str, units: Units) -> list[float]:
    return [_in(units, name, v) for survey in surveys if (v := getattr(survey, name)) is not None]


def _mean(surveys: list[Survey], name: str, units: Units) -> float | None:
    values = _values(surveys, name, units)
    return fmean(values) if values else None


def _hours(survey: Survey) -> float | None:
    if not (survey.start_time and survey.end_time and survey.start_time < survey.end_time):
        return None
    start, end = (datetime.combine(date.min, time) for time in (survey.start_time, survey.end_time))
    return (end - start).total_seconds() / 3600
