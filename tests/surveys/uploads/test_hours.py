"""Hours and minutes, however they are written."""

import io
from datetime import time, timedelta

import pytest
from openpyxl import Workbook

from surveys.models import AnglerCount, AnglerInterview, CounterLog
from surveys.sheets.durations import hours
from tests.surveys.office import codes

INTERVIEWS = ("--kind", "interviews")


@pytest.mark.no_database
@pytest.mark.parametrize(
    "text",
    [
        "1.5",
        "1,5",
        "1:30",
        "01:30:00",
        "1h 30m",
        "1h30",
        "1 hr, 30 min",
        "1 hour and 30 minutes",
        "90 min",
        "1.5 hrs",
        "PT1H30M",
        "1899-12-30T01:30:00",
    ],
)
def test_an_hour_and_a_half(text):
    assert hours(0, 24)(text) == 1.5


@pytest.mark.no_database
@pytest.mark.parametrize(
    "text", ["1:75", "1:3", "25:00", "-1:30", "1:30 PM", "h", "2025-10-14", "1-2"]
)
def test_what_is_no_length_of_time_is_refused(text):
    with pytest.raises(ValueError, match="hours"):
        hours(0, 24)(text)


def test_a_workbooks_time_and_duration_cells(send):
    book, content = Workbook(), io.BytesIO()
    book.active.append(["date", "hours"])
    cells = [time(1, 30), timedelta(minutes=135), timedelta(days=1), time(0, 0), 1]
    for day, cell in enumerate(cells, 1):
        book.active.append([f"2025-10-0{day}", cell])
    book.active["B6"].number_format = "h:mm"
    book.save(content)
    assert send(content.getvalue(), "--kind", "counter-log", name="log.xlsx")["errors"] == []
    found = CounterLog.objects.order_by("date").values_list("hours", flat=True)
    assert list(found) == [1.5, 2.25, 24, 0, 24]


@pytest.mark.parametrize(
    ("header", "cells", "right"),
    [
        ("Hours,Minutes", "2,15", 2.25),
        ("Hours,Minutes", ",45", 0.75),
        ("Hours,Minutes", "1.5,90", 1.5),
        ("Start Time,End Time", "9:30 AM,1:00 PM", 3.5),
        ("fishing_start_time,fishing_end_time", "22:00,01:00", 3),
        ("Start,interview_time", "0700,0815", 1.25),
        ("Hours,Minutes", "1.5,20", None),
        ("Start,End", "11:00,1:00", None),
    ],
)
def test_an_interviews_hours_may_be_in_two_columns(send, header, cells, right):
    report = send(f"date,section,kind,kept,{header} / 2025-10-14,A,roving,0,{cells}", *INTERVIEWS)
    assert codes(report["errors"]) == ([] if right else ["bad-value"])
    assert [row.hours for row in AnglerInterview.objects.all()] == ([right] if right else [])


def test_a_roving_count_with_an_agencys_headers(send):
    section = "County road bridge to the old railway trestle"
    header = "Survey_Date,SectionName,Effort_StartTime,Anglers,Day length"
    send(f"{header} / 2025-10-14,{section},2:00 PM,4,11:15", "--kind", "angler-counts")
    row = AnglerCount.objects.get()
    assert (row.section, row.time, row.day_hours) == (section, time(14), 11.25)
