"""Angler surveys: roving counts, interviews, and the tables that expand them."""

import re
from collections.abc import Iterator
from datetime import time

from surveys.intake.tables.header_signs import fallback_sign
from surveys.intake.tables.header_words import said_by
from surveys.intake.tables.signs import (
    Guess,
    Unread,
    count_sign,
    further_count_sign,
    unread_columns,
)
from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Finding, Ledger, Line, Values
from surveys.ledgers.repeated_rows import FISHING_FROM, has_a_row_for_each_mode, one_interview_twice
from surveys.ledgers.sheet_rows import one_for_each_key
from surveys.models import AnglerCount, AnglerInterview, EffortShare, Season, SectionOpening
from surveys.sheets.carcass_columns import YES_NO
from surveys.sheets.columns import Column, Target, codes, name_column
from surveys.sheets.dates import parse_date
from surveys.sheets.durations import hours
from surveys.sheets.problems import refusal, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import MOST_TAG_LENGTH, between, clock, simplified, whole, words
from surveys.sheets.values import label as short_text

_GROUP = "Anglers"
_long_name = words(120)


def _section(text: str) -> str:
    """A section may be a number, or be described by its two ends."""
    plain = " ".join(text.split())
    return _long_name(plain) if len(plain) > MOST_TAG_LENGTH else short_text(text)


_SECTION = name_column("section", "Section", _section, "reach riversection sectionname")
_SECTION_SIGN = fallback_sign("section", c.PLACES)
_LONGEST_NIGHT = 12  # hours


class AnglerCounts(Ledger):
    kind = "angler-counts"
    label = "Roving counts"
    group = _GROUP
    intro = "Anglers seen on one pass of a section. To estimate the harvest, add it as a part, under Estimate."
    model = AnglerCount
    columns = (
        c.DATE,
        _SECTION,
        c.TIME,
        Column("anglers", "Anglers", whole(0, 100_000), "count anglercount numberofanglers"),
        Column("day_hours", "Hours in the fishing day", hours(0.1, 24), "daylength"),
        c.COMMENT,
    )
    needs = ("date", "section", "anglers")
    key = ("date", "section", "time")
    unique = False
    total_of, total_label, amounts = "anglers", "Anglers counted", ("anglers",)
    written_once = ("date", "section")
    signs = (
        c.DATE_SIGN,
        _SECTION_SIGN,
        fallback_sign("time", "effortstarttime counttime countstarttime starttime"),
        count_sign("anglers", (), "angler anglers"),
        further_count_sign("angler anglers"),
    )
    many_seasons = True
    checks = ("interviews-uncounted",)

    def combine_columns(self, sheet: Sheet) -> None:
        """Anglers on the bank and anglers in boats are different people."""
        found = [
            column.index
            for column in unread_columns(sheet)
            if len(column.words) == 2 and "anglers" in column.words and column.words & FISHING_FROM
        ]
        if len(found) > 1 or (found and "anglers" in sheet.shared):
            shared = sheet.shared.setdefault("anglers", {})
            shared |= dict.fromkeys(found, Target("anglers", shared=True))

    def combined(self, records: list[Line], sheet: Sheet) -> list[Line]:
        """A row for the bank and a row for boats are one count. As two, they would be averaged."""
        return one_for_each_key(self, records, sheet) if has_a_row_for_each_mode(sheet) else records

    def findings(self, season: Season) -> Iterator[Finding]:
        counted, asked = (
            {(day, section.upper()) for day, section in rows.values_list("date", "section")}
            for rows in (season.anglercount_set, season.anglerinterview_set)
        )
        if missing := sorted(asked - counted):
            days = some((f"{section} on {day}" for day, section in missing), 8)
            yield "interviews-uncounted", "", f"These have interviews, but no roving count: {days}."


_PARTY_SIZES = "partysize numberofanglers noofanglers groupsize inparty noinparty numberinparty"
_STARTS = "fishingstarttime startfishing timestarted tripstart begintime timein start started"
_ENDS = (
    "fishingendtime endfishing timeended tripend stoptime finishtime timeout end ended stop finish"
)


def _holds_times(column: Unread) -> bool:
    return any(column.sheet.can_read("start_time", text) for text in column.texts)


def _further_catch(column: Unread) -> Guess | None:
    is_kept = column.words & {"kept", "harvested"} and any(column.whole_numbers)
    is_of_a_species = "species" in said_by(column.header).traits
    is_further = is_kept and column.has_column("kept") and not is_of_a_species
    return Guess(could="count more fish that were kept") if is_further else None


def _party_size(column: Unread) -> Guess | None:
    """Without it, every party would be one angler."""
    is_headed_so = column.words & {"party", "group", "rods", "people", "persons", "anglers"}
    numbers = column.whole_numbers
    is_a_size = numbers and 1 < numbers[-1] <= 30 and len(numbers) < column.texts.total()
    is_wanted = is_headed_so and is_a_size and not column.has_column("anglers")
    return Guess(could="say how many anglers each party had") if is_wanted else None


def _hours_fished(values: Values) -> float | None:
    """From hours, minutes or both, or else from the clock. Raises InputError."""
    if "minutes" in values:
        return _hours_and_minutes(values.get("hours", 0), values["minutes"])
    if "hours" in values or "start_time" not in values:
        return values.get("hours")
    # An angler who is still fishing has fished until the interview.
    end = values.get("end_time", values.get("time") if values.get("kind") == "roving" else None)
    return None if end is None else _hours_between(values["start_time"], end)


def _hours_and_minutes(given: float, minutes: float) -> float:
    if given and abs(given * 60 - minutes) < 1:
        return given  # the same time, written both ways
    if given % 1 or (given and minutes >= 60) or given + minutes / 60 > 24:
        message = "These minutes are neither part of an hour nor the same time as the hours."
        raise refusal("bad-value", message, column="minutes")
    return (given * 60 + minutes) / 60


def _hours_between(start: time, end: time) -> float:
    minutes = (end.hour - start.hour) * 60 + end.minute - start.minute
    if minutes < 0 and (start.hour < 13 or minutes % 1440 > _LONGEST_NIGHT * 60):
        message = f"Fishing began at {start:%H:%M} and ended at {end:%H:%M}. Use the 24-hour clock."
        raise refusal("bad-value", message, column="end_time")
    return minutes % 1440 / 60


class AnglerInterviews(Ledger):
    kind = "interviews"
    label = "Interviews"
    group = _GROUP
    intro = "One row for each angler or party. Hours are each angler's, and fish are the party's."
    model = AnglerInterview
    columns = (
        c.DATE,
        _SECTION,
        c.TIME,
        Column(
            "kind",
            "Kind",
            aliases="type interviewtype",
            codes=codes(roving="r|incomplete", access="a|complete|completed"),
        ),
        Column("hours", "Hours fished", hours(0, 24), "hoursfished triplength timefished hrs"),
        Column(
            "anglers",
            "Anglers in the party",
            whole(1, 100),
            _PARTY_SIZES,
        ),
        Column("kept", "Kept", whole(0, 1000), "harvested harvest fishkept"),
        Column("released", "Released", whole(0, 1000), "fishreleased"),
        Column("targeting", "Fishing for this species", aliases="targeted", codes=YES_NO),
        c.COMMENT,
    )
    sheet_columns = (
        Column("minutes", "Minutes fished", between(0, 1440), "minutesfished min mins"),
        Column("start_time", "Time when fishing began", clock),
        Column("end_time", "Time when fishing ended", clock),
    )
    needs = ("date", "section", "kind", "hours", "kept")
    required = (("date",), ("section",), ("kind",), ("hours", "minutes", "start_time"), ("kept",))
    signs = (
        c.DATE_SIGN,
        _SECTION_SIGN,
        fallback_sign("kind", "tripstatus"),
        fallback_sign("time", "interviewtime"),
        fallback_sign("anglers", "anglercount"),
        fallback_sign("start_time", _STARTS, _holds_times),
        fallback_sign("end_time", _ENDS, _holds_times),
        one_interview_twice,
        _further_catch,
        _party_size,
    )
    key = ("date", "section", "time")
    unique = False
    total_of, total_label, amounts = "hours", "Hours fished", ("hours", "kept")
    catch = ("kept", "released")
    written_once = ("date", "section")
    many_seasons = True
    checks = AnglerCounts.checks
    findings = AnglerCounts.findings

    def combine_columns(self, sheet: Sheet) -> None:
        """Under “Chinook Kept” and “Coho Kept”, the season's species is chosen later."""
        for column in unread_columns(sheet):
            said = said_by(column.header)
            name = sheet.layout.by_header.get(simplified("".join(said.others)), "")
            if "species" in said.traits and name in self.catch and not column.has_column(name):
                sheet.shared.setdefault(name, {})[column.index] = Target(name, shared=True)

    def question_columns(self, sheet: Sheet) -> None:
        texts = sheet.texts.get("hours", ())
        fractions = {match[1] for text in texts if (match := re.fullmatch(r"\d*\.(\d+)", text))}
        if fractions & {"15", "45"} and fractions <= {"0", "00", "15", "3", "30", "45"}:
            message = "These are read as decimals. If 1.45 is an hour and 45 minutes, write 1:45."
            sheet.warn("decimal-hours", message, sheet.header.number, "hours")

    def tidy(self, values: Values) -> list[Values]:
        if (fished := _hours_fished(values)) is not None:
            values = values | {"hours": fished}
        if values.get("kind") == "access" and values.get("hours") == 0:
            raise refusal("bad-value", "A finished trip lasted more than 0 hours.", column="hours")
        return [values]


class EffortShares(Ledger):
    kind = "effort-shares"
    label = "Effort by hour"
    group = _GROUP
    intro = "The share of a day's fishing in each hour, for days with only one count. A blank matches all."
    model = EffortShare
    columns = (
        _SECTION,
        Column("month", "Month (1 to 12)", whole(1, 12)),
        Column("day_type", "Day type", codes=codes(weekday="wd", weekend="we|holiday")),
        Column("hour", "Hour (0 to 23)", whole(0, 23)),
        Column("share", "Share (0 to 1)", c.fraction, "proportion"),
        c.COMMENT,
    )
    needs = ("hour", "share")
    key = ("section", "month", "day_type", "hour")
    belongs_by = ("stream",)


class SectionOpenings(Ledger):
    kind = "openings"
    label = "Open dates"
    group = _GROUP
    intro = (
        "When each section is open to fishing. A section that is listed here is reported even if "
        "it was never visited."
    )
    model = SectionOpening
    columns = (
        _SECTION,
        Column("first_day", "First day", parse_date, "start opens from"),
        Column("last_day", "Last day", parse_date, "end closes to"),
        c.COMMENT,
    )
    needs = ("section", "first_day", "last_day")
    key = ("section", "first_day")
    belongs_by = ("stream",)

    def tidy(self, values: Values) -> list[Values]:
        first, last = values.get("first_day"), values.get("last_day")
        if first and last and not 0 <= (last - first).days <= 400:
            raise refusal(
                "bad-value", "The last day must follow the first, within a year.", column="last_day"
            )
        return [values]
