"""Fish counters: passage, the operating log, and the trials that validate them."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import Any

from django.db.models import Count, Q

from surveys.intake.kind import Net, Spot
from surveys.intake.plan.types import Plan
from surveys.intake.tables.row_signs import direction_sign, filter_sign
from surveys.intake.tables.signs import (
    Guess,
    Unread,
    count_sign,
    further_count_sign,
    recognise,
    running_total_sign,
)
from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Finding, Ledger, Line, Values
from surveys.ledgers.repeated_rows import two_gears
from surveys.models import CounterLog, CounterTrial, PassageCount, ReaderTest, Season, SpeciesCheck
from surveys.sheets.belonging import SPECIES_CODES
from surveys.sheets.columns import Column, codes, name_column
from surveys.sheets.durations import hours
from surveys.sheets.problems import Problem, refusal, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import between, whole, words
from surveys.sheets.values import label as short_text

_GROUP = "Fish counter"
_COUNTER = name_column(
    "counter", "Counter or ladder", short_text, "ladder device fishway camera chute"
)
_READER = name_column("reader", "Reader", words(80), "reviewer viewer")
_WATER = (
    Column("flow_cfs", "Flow (cfs)", between(0, 1e6), "flow dischargecfs"),
    Column("turbidity", "Turbidity (NTU)", between(0, 10_000), "ntu turbidityntu"),
)
_WATCH = (
    Column(
        "hours", "Hours operated", hours(0, 24), "hoursoperated hoursofoperation operatinghours"
    ),
    Column(
        "fraction_operated",
        "Fraction operated (0 to 1)",
        c.fraction,
        "fraction operated operation vakioperation proportionoperated",
    ),
    Column("viewing", "Viewing condition", words(40), "viewingcondition visibility"),
)
_DIRECTIONS = codes(up="upstream|u|us", down="downstream|d|ds")
# A fish of doubtful species is still a fish.
_SPECIES = SPECIES_CODES | dict.fromkeys(("unknown", "unk", "unidentified"), "unknown")


def _check_watch(values: Values) -> None:
    if "hours" in values and "fraction_operated" in values:
        span = values.get("minutes", 1440) / 60
        if abs(values["hours"] / span - values["fraction_operated"]) > 0.03:
            raise refusal(
                "bad-value", "The hours and the fraction operated disagree.", column="hours"
            )


def _direction(column: Unread) -> Guess | None:
    if column.has_column("direction", "down") or column.share_in(_DIRECTIONS) < 0.9:
        return None
    goes_down = any(_DIRECTIONS.get(text) == "down" for text in column.texts)
    return Guess("direction", "say which way the fish went") if goes_down else None


class Passage(Ledger):
    kind = "passage"
    label = "Passage"
    group = _GROUP
    intro = (
        "Fish past a counter: a row for each day, each time block (with its minutes) or each fish. "
        "While a counter is off, give 0 hours: its count is then missing, and not zero."
    )
    model = PassageCount
    columns = (
        c.DATE,
        Column("time", "Time", c.TIME.parse, "timeblock blockstart starttime"),
        Column("minutes", "Minutes in the block", between(1, 1440), "blockminutes duration"),
        _COUNTER,
        Column("up", "Up", c.amount(-1_000_000), "upstream upcount fishup"),
        Column("down", "Down", c.amount(), "downstream downcount fishdown"),
        Column("species", "Species", aliases="commonname", codes=_SPECIES),
        c.AD_CLIP,
        c.RUN,
        *_WATCH,
        *_WATER,
        _READER,
        c.COMMENT,
    )
    sheet_columns = (
        Column(
            "count",
            "Count (net, or in the row's direction)",
            c.amount(-1_000_000),
            "net netpassage passage fish netup netupstream",
        ),
        Column(
            "direction",
            "Direction",
            aliases="passagedirection",
            codes=_DIRECTIONS,
        ),
        c.YEAR,
    )
    needs = ("date",)
    required = (("date",), ("count", "up", "direction"))
    key = ("date", "counter", "time")
    unique = False
    total_of, total_label, amounts = "up", "Net passage", ("count", "up", "down")
    timed_by = "time"
    written_once = ("date", "counter")
    side_by_side = "counter"
    belongs_by = ("year", "stream")  # every species and run is kept, and the estimate chooses
    signs = (
        _direction,
        running_total_sign("count", "up"),
        count_sign("count", ("up",), "fish salmon net passage"),
        further_count_sign("jack jacks grilse adult adults fallback fallbacks"),
        filter_sign,
        direction_sign,
    )
    many_seasons = True
    checks = ("counted-twice",)

    def question_columns(self, sheet: Sheet) -> None:
        recognise(sheet, [two_gears])  # only now is a date of several columns whole

    def prepare(self, values: Values, stated: Collection[str], file: str) -> Values | None:
        if (
            "direction" in stated
            and "count" in values
            and "direction" not in values
            and values["count"]
        ):
            raise refusal(
                "missing-value", "Say whether the fish went up or down.", column="direction"
            )
        if (
            "up" in stated
            and "up" not in values
            and "count" not in values
            and not values.get("down")
        ):
            values.pop("down", None)  # the counter was off, and "none down" does not say otherwise
        return (
            values | {"count": 1.0}
            if "direction" in values and {"count", "up"}.isdisjoint(stated)
            else values
        )

    def tidy(self, values: Values) -> list[Values]:
        if "count" in values and "up" not in values:
            if values.get("direction") == "down" and values["count"] < 0:
                raise refusal(
                    "bad-value", "A count of fish going down is not negative.", column="count"
                )
            if "down" in values:
                raise refusal(
                    "ambiguous-column",
                    "Is this count net, or up? Map it to up, or ignore the down column.",
                    column="count",
                )
            values = values | {values.get("direction", "up"): values["count"]}
        if ("minutes" in values) > ("time" in values):
            raise refusal("missing-value", "A block needs its start time.", column="time")
        if (
            "time" in values
            and "hours" in values
            and values["hours"] * 60 > values.get("minutes", 0) + 0.5
        ):
            message = (
                "On a timed row, the hours are those of its block. Give the block's minutes, or "
                "use the operating log."
            )
            raise refusal("bad-value", message, column="hours")
        _check_watch(values)
        return [{"up": 0.0} | values if "down" in values else values]

    def amount_of(self, record: Line) -> float:
        return float(abs(record.values["up"] or 0) + record.values["down"])

    def net_of(self, record: Line) -> Net:
        values = record.values
        return Net(values["species"], (values["up"] or 0) - values["down"])

    def shape_of(self, record: Line) -> bool:
        """A day's total is never a correction of one timed row."""
        return record.values["time"] is None

    def counted(self, records: Iterable[Line], season: Season) -> Iterator[tuple[Spot, float]]:
        for line in records:
            values = line.values
            if values["species"] in ("", "unknown", season.species) and values["up"] is not None:
                yield self.spot_of(line), values["up"] - values["down"]

    def sheet_warnings(self, plan: Plan[Line]) -> list[Problem]:
        outgoing = set(plan.outgoing)
        lines = [*(line for line in plan.stored if line not in outgoing), *plan.added]
        timed, whole = (
            {
                self._day_of(line)
                for line in lines
                if self.shape_of(line) is is_whole and self.amount_of(line)
            }
            for is_whole in (False, True)
        )
        if not (days := timed & whole & set(map(self._day_of, plan.added))):
            return []
        message = (
            "These days would have a day's total as well as timed rows, and both would be added up: "
            f"{some(sorted({day for day, _ in days}), 8)}. Undo one of the uploads, or replace it."
        )
        return [Problem("counted-twice", message)]

    @staticmethod
    def _day_of(line: Line) -> tuple[date, str]:
        return line.values["date"], line.values["counter"].casefold()

    def findings(self, season: Season) -> Iterator[Finding]:
        """A day's total beside its own details would count each fish twice."""
        rows = season.passagecount_set.exclude(up=0, down=0).exclude(up=None).order_by("date")
        doubts: dict[str, Any] = {
            "have a day's total as well as timed rows": rows.values("date", "counter").annotate(
                whole=Count("pk", filter=Q(time=None)), parts=Count("time")
            ),
            "have rows with no counter as well as named counters": rows.values("date").annotate(
                whole=Count("pk", filter=Q(counter="")), parts=Count("pk", filter=~Q(counter=""))
            ),
        }
        for number, (doubt, days) in enumerate(doubts.items()):
            if found := dict.fromkeys(day["date"] for day in days.filter(whole__gt=0, parts__gt=0)):
                message = f"These days {doubt}, and both are added up: {some(found, 8)}."
                yield "counted-twice", str(number), message


class CounterLogs(Ledger):
    kind = "counter-log"
    label = "Operating log"
    group = _GROUP
    intro = "How long each counter ran each day, where the passage rows do not say."
    model = CounterLog
    columns = (
        c.DATE,
        _COUNTER,
        *_WATCH,
        Column("closed_hours", "Hours closed to fish", hours(0, 24), "hoursclosed"),
        *_WATER,
        c.COMMENT,
    )
    sheet_columns = (c.YEAR,)
    needs = ("date",)
    required = (("date",), ("hours", "fraction_operated", "viewing", "closed_hours"))
    key = written_once = ("date", "counter")
    belongs_by = ("year", "stream")
    many_seasons = True

    def tidy(self, values: Values) -> list[Values]:
        _check_watch(values)
        return [values]


class CounterTrials(Ledger):
    kind = "counter-trials"
    label = "Validation trials"
    group = _GROUP
    intro = "The device's or reader's count beside the true one. Each day's passage is divided by their ratio."
    model = CounterTrial
    columns = (
        Column(
            "kind",
            "What was counted",
            aliases="trait type",
            codes=codes(detection="count", species="id", origin="ad-clip|clip"),
        ),
        c.DATE,
        _COUNTER,
        Column("device_count", "Device's count", whole(), "device counted identified"),
        Column("true_count", "True count", whole(), "true known actual"),
        *_WATER,
        _READER,
        c.COMMENT,
    )
    needs = ("device_count", "true_count")
    key = ("kind", "date", "counter", "reader")
    unique = False
    total_of, total_label = "true_count", "Fish in the trials"
    amounts = ("device_count", "true_count")
    written_once = ("date", "counter", "reader")
    belongs_by = ("species", "stream")  # a device's trials hold from year to year


class SpeciesChecks(Ledger):
    kind = "species-checks"
    label = "Species checks"
    group = _GROUP
    intro = "From paired video or netting, for a counter that cannot tell species apart."
    model = SpeciesCheck
    columns = (
        c.DATE,
        Column("target", "Fish of the season's species", whole(), "salmon"),
        Column("total", "Fish in all", whole(), "allfish"),
        c.COMMENT,
    )
    needs = ("date", "target", "total")
    key = ("date",)
    unique = False
    total_of, total_label, amounts = "total", "Fish checked", ("target", "total")
    belongs_by = ("year", "stream")

    def tidy(self, values: Values) -> list[Values]:
        if values.get("target", 0) > values.get("total", 10**10):
            raise refusal(
                "bad-value",
                "These fish are part of the total, so they cannot be more.",
                column="target",
            )
        return [values]


class ReaderTests(Ledger):
    kind = "reader-tests"
    label = "Reader tests"
    group = _GROUP
    intro = "Each viewing of a test file by a reader, for the variation within and between readers."
    model = ReaderTest
    columns = (
        Column("file", "Test file", words(80), "video clip testfile"),
        _READER,
        Column("fish", "Fish", whole(), "count"),
        c.COMMENT,
    )
    needs = ("file", "reader", "fish")
    key = written_once = ("file", "reader")
    unique = False
    total_of, total_label, amounts = "fish", "Fish counted in the tests", ("fish",)
    belongs_by = ()
