"""Angler surveys: roving counts, interviews, and the tables that expand them."""

from collections.abc import Iterator

from surveys.intake.tables.signs import count_sign, further_count_sign
from surveys.ledgers import columns as c
from surveys.ledgers.base import Finding, Ledger, Values
from surveys.models import AnglerCount, AnglerInterview, EffortShare, Season, SectionOpening
from surveys.sheets.carcass_columns import YES_NO
from surveys.sheets.columns import Column, codes, name_column
from surveys.sheets.dates import parse_date
from surveys.sheets.problems import refusal, some
from surveys.sheets.values import between, whole
from surveys.sheets.values import label as short_text

_GROUP = "Anglers"
_SECTION = name_column("section", "Section", short_text, "reach riversection")


class AnglerCounts(Ledger):
    kind = "angler-counts"
    label = "Roving counts"
    group = _GROUP
    intro = "Anglers seen on one pass of a section. To estimate the harvest, add it to the season's recipe."
    model = AnglerCount
    columns = (
        c.DATE,
        _SECTION,
        c.TIME,
        Column("anglers", "Anglers", whole(0, 100_000), "count anglercount numberofanglers"),
        Column("day_hours", "Hours in the fishing day", between(0.1, 24), "daylength"),
        c.COMMENT,
    )
    needs = ("date", "section", "anglers")
    key = ("date", "section", "time")
    unique = False
    total_of, total_label, amounts = "anglers", "Anglers counted", ("anglers",)
    written_once = ("date", "section")
    signs = (count_sign("anglers", (), "angler anglers"), further_count_sign("angler anglers"))
    many_seasons = True
    checks = ("interviews-uncounted",)

    def findings(self, season: Season) -> Iterator[Finding]:
        counted, asked = (
            {(day, section.upper()) for day, section in rows.values_list("date", "section")}
            for rows in (season.anglercount_set, season.anglerinterview_set)
        )
        if missing := sorted(asked - counted):
            days = some((f"{section} on {day}" for day, section in missing), 8)
            yield "interviews-uncounted", "", f"These have interviews, but no roving count: {days}."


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
        Column("hours", "Hours fished", between(0, 24), "hoursfished triplength"),
        Column("anglers", "Anglers in the party", whole(1, 100), "partysize numberofanglers"),
        Column("kept", "Kept", whole(0, 1000), "harvested harvest fishkept"),
        Column("released", "Released", whole(0, 1000), "fishreleased"),
        Column("targeting", "Fishing for this species", aliases="targeted", codes=YES_NO),
        c.COMMENT,
    )
    needs = ("date", "section", "kind", "hours", "kept")
    key = ("date", "section", "time")
    unique = False
    total_of, total_label, amounts = "hours", "Hours fished", ("hours", "kept")
    written_once = ("date", "section")
    many_seasons = True
    checks = AnglerCounts.checks
    findings = AnglerCounts.findings

    def tidy(self, values: Values) -> list[Values]:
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
