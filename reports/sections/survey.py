"""Where and how the survey ran: reaches, effort and conditions."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime

from estimates.composition.fish import Frame, totals
from reports.document import Block, Cell, Heading, Table, Text, day, in_words, text_column
from reports.sections.subject import Subject
from reports.sections.tabulating import (
    CONDITIONS,
    PERIOD,
    TOTAL,
    carcasses,
    days_in_words,
    ending_in_total,
    handled,
    is_subsampled,
    noting_exclusions,
    periods_in_words,
    sentences,
    with_total,
)
from reports.sections.water import Measure, SurveysByPeriod, measures_of, water_blocks
from surveys.models import Encounter, Reach, Survey, SurveyPeriod, Tally
from surveys.sheets.problems import counted

_RIVER_UNITS = {"mi": "River mile", "km": "River km"}


def reaches(subject: Subject) -> Iterator[Block]:
    uses: dict[Reach, list[str]] = defaultdict(list)
    for season in dict.fromkeys((subject.season, subject.seen.survey)):
        for use in season.reach_uses.select_related("reach"):
            outside = " (outside the study area)" * (use.use == "redds" and not use.in_study_area)
            uses[use.reach].append(use.use_in_words + outside)
    if not uses:
        return
    yield Text(_reaches_in_words(subject, uses), cites=["reaches"])
    far = subject.units.far
    headings = [text_column("Reach"), text_column("Location")]
    headings += [*map(text_column, _RIVER_UNITS.values()), Heading(far.label("Length (km)"), "1")]
    rows: list[list[Cell]] = [
        [
            reach.code,
            reach.name,
            *(_bounds(reach) if reach.unit == unit else None for unit in _RIVER_UNITS),
            far.of(reach.length_km),
            ", ".join(dict.fromkeys(use)),
        ]
        for reach, use in uses.items()
    ]
    is_located = any(reach.name or _bounds(reach) for reach in uses)
    yield Table(
        "Reaches",
        [*headings, text_column("Surveyed for")],
        rows,
        key="reaches",
        caption=f"{'Location of the' if is_located else 'The'} survey reaches, and what each was surveyed for",
    ).without_empty_columns()


def _bounds(reach: Reach) -> str:
    ends = (reach.upstream, reach.downstream)
    return "–".join("?" if end is None else f"{end:.1f}" for end in ends) if any(ends) else ""


def _reaches_in_words(subject: Subject, uses: dict[Reach, list[str]]) -> str:
    """Reaches of different uses may overlap, so each use has its own length."""
    by_use: dict[str, list[Reach]] = defaultdict(list)
    for reach, names in uses.items():
        for name in dict.fromkeys(name.partition(" (")[0] for name in names):
            by_use[name].append(reach)
    parts = [
        f"for {'snorkel counts' if name == 'snorkel' else name} in {extent_of(subject, found)}"
        for name, found in by_use.items()
    ]
    return f"The river was surveyed {in_words(parts)}."


def extent_of(subject: Subject, found: list[Reach]) -> str:
    """Such as "4 reaches totalling 25.5 mi"."""
    words = "1 reach" if len(found) == 1 else f"{len(found)} reaches"
    lengths = [reach.length_km for reach in found if reach.length_km is not None]
    if len(lengths) < len(found):
        return words
    far = subject.units.far
    return f"{words} {'of' if len(found) == 1 else 'totalling'} {far.of(sum(lengths)):,.1f} {far.symbol}"


def surveys_by_period(subject: Subject) -> SurveysByPeriod:
    """Every period that was surveyed, in order. Records may name a period and no survey."""
    surveyed = {n for n, period in subject.periods.items() if period.was_surveyed}
    season = subject.seen.carcass_season
    for model in (Encounter, Tally):
        loose = model.objects.filter(season=season, survey=None, excluded=False)
        surveyed.update(loose.values_list("period__number", flat=True).distinct())
    by_period: SurveysByPeriod = {number: [] for number in surveyed & subject.periods.keys()}
    for survey in season.survey_set.select_related("period", "reach"):
        if survey.period.number in subject.periods:
            by_period.setdefault(survey.period.number, []).append(survey)
    return dict(sorted(by_period.items()))


def days_of(period: SurveyPeriod, surveys: list[Survey]) -> list[date]:
    """The first and last day surveyed, or failing that the period's own."""
    days = [survey.date for survey in surveys if survey.date]
    if days:
        return [min(days), max(days)]
    return [period.start_date, period.end_date] if period.start_date and period.end_date else []


def conditions(subject: Subject) -> Iterator[Block]:
    by_period = surveys_by_period(subject)
    measures = measures_of(subject, by_period)
    if by_period:
        yield Text(_survey_in_words(subject, by_period), cites=["survey-information"])
        yield from noting_exclusions(subject, [_information(subject, by_period, measures)])
    yield from water_blocks(measures)
    yield from _effort(by_period)


def _survey_in_words(subject: Subject, by_period: SurveysByPeriod) -> str:
    days = [d for n, surveys in by_period.items() for d in days_of(subject.periods[n], surveys)]
    when = f", from {day(min(days))} to {day(max(days))}" if days else ""
    words = f"The carcass survey covered {counted(len(by_period), 'period')}{when}."
    if subject.fish.empty:
        return words
    found = totals(subject.fish, "condition")
    fresh = f", {found['fresh']:,.0f} of them fresh" if found["fresh"] else ""
    return f"{words} Crews examined {carcasses(handled(subject.fish))}{fresh}."


def _information(subject: Subject, by_period: SurveysByPeriod, measures: list[Measure]) -> Table:
    """Snider's table 2."""
    fish = subject.fish
    counts = _carcass_columns(fish, list(by_period))
    rows: list[list[Cell]] = []
    for index, (number, surveys) in enumerate(by_period.items()):
        days = days_of(subject.periods[number], surveys)
        means = [measure.by_period.get(number) for measure in measures]
        found = [column[index] for column in counts.values()]
        rows.append([number, days_in_words(*days) if days else None, *means, *found])
    if counts:
        rows.append([TOTAL, None, *[""] * len(measures), *map(sum, counts.values())])
    headings = [PERIOD, text_column("Dates"), *(m.heading for m in measures), *map(Heading, counts)]
    shown = [m.noun for m in measures if m.by_period] + ["carcasses examined"] * bool(counts)
    return Table(
        "Survey information",
        headings,
        rows,
        _information_note(subject, by_period, measures),
        ending_in_total(rows) if counts else [],
        key="survey-information",
        caption="General survey information by period" + (f": {in_words(shown)}" if shown else ""),
    ).without_empty_columns()


def _carcass_columns(fish: Frame, periods: list[int]) -> dict[str, list[float]]:
    if fish.empty:
        return {}
    found, recorded = totals(fish, "period", "condition"), set(fish["condition"])
    columns = {
        name: [found[period, code] for period in periods]
        for code, name in CONDITIONS.items()
        if code in recorded and recorded != {""}
    }
    if len(columns) != 1:
        every = totals(fish, "period")
        columns["All carcasses"] = [every[period] for period in periods]
    if is_subsampled(fish):
        expanded = totals(fish, "period", of="fish")
        columns["Expanded"] = [expanded[period] for period in periods]
    return columns


def _information_note(subject: Subject, by_period: SurveysByPeriod, measures: list[Measure]) -> str:
    notes = [measure.source for measure in measures]
    if not subject.fish.empty:
        notes.append("Each carcass counts once, when it was first found, and tallies are included.")
    rates: dict[float, list[int]] = defaultdict(list)
    for number in by_period:
        rates[subject.periods[number].sampling_rate].append(number)
    if sampled := [f"1 in {k:g} in {periods_in_words(n)}" for k, n in rates.items() if k > 1]:
        notes.append(f"Crews sampled {in_words(sampled)}.")
    if is_subsampled(subject.fish):
        notes.append("“Expanded” allows for the carcasses that they passed over.")
    first, last = min(by_period), max(by_period)
    if missed := [n for n in subject.periods if first < n < last and n not in by_period]:
        notes.append(f"There was no survey in {periods_in_words(missed)}.")
    if undated := [n for n, each in by_period.items() if not days_of(subject.periods[n], each)]:
        notes.append(f"No dates were recorded for {periods_in_words(undated)}.")
    return sentences(*dict.fromkeys(notes))


def _effort(by_period: SurveysByPeriod) -> Iterator[Block]:
    surveys = [survey for each in by_period.values() for survey in each]
    hours, weather = _hours(surveys), _weather(surveys)
    if not (weather or any(_hours(each) for each in by_period.values())):
        return
    days = _days(surveys)
    words = f"Crews made {counted(len(surveys), 'survey')}"
    words += f" on {counted(days, 'day')}" * bool(days)
    words += f", in {hours:,.0f} hours on the river." if hours else "."
    if weather:
        name, times = weather.most_common(1)[0]
        words += f" The weather most often noted was “{name}”, in {times:,} of {weather.total():,} surveys."
    yield Text(words, cites=["effort"])
    rows: list[list[Cell]] = [
        [name, len(each), _days(each) or None, _hours(each), _weather_in_words(each)]
        for name, each in zip(with_total(by_period), [*by_period.values(), surveys], strict=True)
    ]
    headings = [PERIOD, Heading("Surveys"), Heading("Days"), Heading("Hours", "1")]
    is_partly_timed = hours is None and any(row[3] for row in rows)
    yield Table(
        "Effort and weather",
        [*headings, text_column("Weather (surveys)")],
        rows,
        "Hours are given only where every survey was timed." * is_partly_timed,
        ending_in_total(rows),
        key="effort",
        caption="Survey effort and weather by period. A survey is one crew in one reach on one day",
    ).without_empty_columns()


def _days(surveys: list[Survey]) -> int:
    return len({survey.date for survey in surveys if survey.date})


def _weather(surveys: list[Survey]) -> Counter[str]:
    return Counter(survey.weather.lower() for survey in surveys if survey.weather)


def _weather_in_words(surveys: list[Survey]) -> str:
    return ", ".join(f"{name} ({n:,})" for name, n in _weather(surveys).most_common(5))


def _hours(surveys: list[Survey]) -> float | None:
    """None unless every one was timed."""
    seconds = 0.0
    for survey in surveys:
        start, end = survey.start_time, survey.end_time
        if not (start and end and start < end):
            return None
        seconds += (datetime.combine(date.min, end) - datetime.combine(date.min, start)).seconds
    return seconds / 3600 or None
