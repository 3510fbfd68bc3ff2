"""Any cell gives a value or a plain refusal, and a value that is written any usual way comes back."""

import math
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from surveys.imports.importers import KINDS
from surveys.intake.tables.header_words import said_by
from surveys.ledgers.kinds import LEDGERS
from surveys.sheets import coordinates, durations, settings, values
from surveys.sheets.columns import Reading, Target, header_key
from surveys.sheets.dates import order_shown, parse_date
from tests.surveys.fuzzing.reading import grid, read
from tests.surveys.fuzzing.seeds import for_each_seed, mistyped, odd_text

pytestmark = pytest.mark.no_database

_BY_PARSER = {
    getattr(column.parse, "__code__", column.parse): column
    for importer in KINDS.values()
    for column in (importer.layout.columns if importer.layout else ())
    if column.codes is None
}
PARSERS = [
    *(lambda text, column=column: column.read(text, Reading()) for column in _BY_PARSER.values()),
    coordinates.utm_zone,
    lambda text: coordinates.from_utm(text, "4982950", "10"),
    lambda text: coordinates.from_utm("500000", text, "10"),
    lambda text: parse_date(text, "dmy"),
]
NEVER_REFUSE = [order_shown, header_key, said_by, Target.parse, settings.zone_named]
SOUND = ["2025-10-14", "10/14/25 1:30 PM", "14 Oct 2025", "1,020.5", "1h 30m", "38°30'36\"N", "10S"]


def try_every_parser(text):
    for parse in PARSERS:
        with suppress(ValueError):
            value = parse(text)
            assert not isinstance(value, float) or math.isfinite(value), text
    for parse in NEVER_REFUSE:
        parse(text)


def test_odd_text_gives_a_value_or_a_refusal():
    def check(random):
        try_every_parser(odd_text(random))
        try_every_parser(mistyped(random, random.choice(SOUND)))

    for_each_seed(check, 400)


@pytest.mark.parametrize("run", ["1", " ", "1,", "1:", "a/", "\u0301\u0323"], ids=ascii)
def test_a_very_long_cell_is_no_hang(run):
    """A pattern that backtracks would take minutes over it."""
    try_every_parser(f"1{run * 30_000}!")


def test_a_date_comes_back():
    spellings = {
        "mdy": ["%Y-%m-%d", "%Y%m%d", "%m/%d/%Y", "%m/%d/%y", "%d-%b-%y", "%A, %B %d, %Y"],
        "dmy": ["%d.%m.%Y", "%d/%m/%y", "%d %B %Y", "%a %d %b %y", "%Y/%m/%d"],
    }

    def check(random):
        day = date(1960, 1, 1) + timedelta(days=random.randrange(36_500))
        order = random.choice(list(spellings))
        clock = random.choice(["", " 0:00:00", "T23:59:59", ", 1:30 PM"])
        assert parse_date(day.strftime(random.choice(spellings[order])) + clock, order) == day
        assert parse_date(str((day - date(1899, 12, 30)).days)) == day

    for_each_seed(check, 300)


@pytest.mark.parametrize("text", ["Oct 7-13", "7-13 Oct", "Week 3 Oct 14", "may be 12 or 13"])
def test_two_numbers_and_a_month_need_not_be_a_date(text):
    with pytest.raises(ValueError, match="not a date"):
        parse_date(text)


def test_a_time_and_a_length_of_time_come_back():
    def check(random):
        h, m = divmod(random.randrange(24 * 60), 60)
        for spelling in ("%H:%M", "%H%M", "%I:%M %p", "1899-12-30T%H:%M:00"):
            assert values.clock(time(h, m).strftime(spelling)) == time(h, m)
        for text in (f"{h}:{m:02}", f"{h}h {m}m", f"{h * 60 + m} min", f"PT{h}H{m}M"):
            assert durations.hours(0, 24)(text) == pytest.approx(h + m / 60)

    for_each_seed(check, 100)
    with pytest.raises(ValueError, match="not a time"):
        values.clock("25:00 pm")


def test_a_position_comes_back():
    def check(random):
        d, m, s = random.randrange(60, 170), random.randrange(60), random.randrange(600) / 10
        degrees = d + m / 60 + s / 3600
        figures = random.choice(
            [f"{d} {m} {s}", f"{d}°{m}'{s}\"", f"{d}-{m:02}-{s}", f"{d} {m + s / 60}", f"{degrees}"]
        )
        if random.random() < 0.2:
            figures = figures.replace(".", ",") if " " in figures else figures
        for text in (f"-{figures}", f"{figures}W", f"W {figures}"):
            assert coordinates.longitude(text) == pytest.approx(-degrees, abs=1e-6), text

    for_each_seed(check, 300)


def test_a_time_in_utc_gives_the_rivers_date_or_a_question():
    spellings = ["%Y-%m-%dT%H:%M:%SZ", "%m/%d/%Y %I:%M:%S %p", "%d/%m/%Y %H:%M", "%d-%b-%Y %H:%M"]

    def check(random):
        start, spelling = datetime(2025, 9, 1, 0, 7, tzinfo=UTC), random.choice(spellings)
        moments = sorted(start + timedelta(hours=h) for h in random.sample(range(2800), 3))
        zone = random.choice(["America/Los_Angeles", "America/Anchorage", "Pacific/Auckland"])
        rows = [["Date", "Count"], *([moment.strftime(spelling), 4] for moment in moments)]
        found = read([grid("", rows)], values={"times": "utc", "time_zone": zone})
        if {problem.code for problem in found.source.errors} != {"ambiguous-date"}:
            true_dates = [moment.astimezone(ZoneInfo(zone)).date() for moment in moments]
            assert [entry.place.date for entry in found.records] == true_dates, rows

    for_each_seed(check, 60)


def test_a_day_and_a_year_apart_come_back():
    def check(random):
        days = [date(2025, 9, 20) + timedelta(days=20 * n) for n in range(random.randint(2, 8))]
        spelling = random.choice(["%d-%b", "%b %d", "%m/%d", "%d/%m"])
        year = random.choice(["%Y", "2025", "2025-26"])
        rows = [[day.strftime(year), day.strftime(spelling), 3] for day in days]
        found = read([grid("", [["Year", "Day", "Count"], *rows])], LEDGERS["passage"])
        assert [record.values["date"] for record in found.records] == days, rows

    for_each_seed(check, 30)


def test_a_calendar_year_that_is_listed_for_each_ladder_stays_that_year():
    rows = [[2025, f"15-{month}", ladder, 1] for ladder in "AB" for month in ("Jan", "Jun", "Dec")]
    (sheet,) = read(
        [grid("", [["Year", "Day", "Counter", "Count"], *rows])], LEDGERS["passage"]
    ).source.sheets
    assert {parse_date(text).year for text in sheet.texts["date"]} == {2025}
