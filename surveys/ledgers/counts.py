"""Counts at traps, dams and hatcheries, harvest, and other people's figures."""

from collections.abc import Collection, Iterable, Iterator

from surveys.access import ANALYSE
from surveys.changes.journal import Journal
from surveys.intake.kind import LeftOut, Spot
from surveys.intake.plan.types import Plan
from surveys.intake.tables.row_signs import direction_sign, filter_sign
from surveys.intake.tables.signs import (
    further_count_sign,
    running_total_sign,
)
from surveys.ledgers import common_columns as c
from surveys.ledgers import count_groups, recaptures, trap_signs
from surveys.ledgers.base import Finding, Ledger, Line, Values
from surveys.ledgers.trap_signs import COUNTS
from surveys.models import FishCount, ReportedFigure, Season
from surveys.sheets import digests
from surveys.sheets.carcass_columns import NO_FISH
from surveys.sheets.columns import Column, codes, name_column
from surveys.sheets.problems import Problem, refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import UNKNOWN, tag, whole, words

_NO_TAG = UNKNOWN | {"0", "n", "no", "false", "no tag", "untagged", "-9999", "9999", "-999"}
_OF_A_FISH = ("sex", "size", "ad_clip", "origin", "recapture", "species", *recaptures.TAGS)


def _says_no_fish(values: Values) -> bool:
    return values.get("comment", "").casefold().rstrip(".") in NO_FISH


def _has_only_recaptures(values: Values) -> bool:
    """A tagged fish is left aside, since its tag decides."""
    is_all = values.get("counted_before") and values.get("count") == 0
    return bool(is_all) and not recaptures.tags_of(values)


class FishCounts(Ledger):
    kind = "counts"
    label = "Trap, hatchery and harvest counts"
    group = "Other counts"
    intro = (
        "Fish counted at a trap, dam or hatchery, taken for broodstock, or harvested. "
        "Leave the date blank for a season's total. A recaptured fish counts once."
    )
    model = FishCount
    columns = (
        Column(
            "kind",
            "Kind",
            aliases="type counttype",
            codes=codes(
                trap="weir",
                dam="ladder",
                hatchery="hatchery return|hatchery returns",
                broodstock="brood|brood stock",
                harvest="angler harvest|catch",
                carcasses="carcass",
            ),
        ),
        name_column("place", "Place", words(80), "location site facility"),
        c.DATE,
        c.SEX,
        c.SIZE,
        c.AD_CLIP,
        Column("count", "Count", whole(), "fish number"),
        c.SOURCE,
        c.COMMENT,
        Column("origin", "Origin (hatchery or natural)", codes=trap_signs.ORIGINS),
        Column("tag_number", "Tag number", tag, unknown=_NO_TAG),
        Column("pit_tag", "PIT tag", tag, unknown=_NO_TAG),
        Column("recapture", "Recapture", aliases="recap recaptured", codes=trap_signs.RECAPTURES),
        Column("counted_before", "Counted before (recaptures)", whole()),
    )
    sheet_columns = count_groups.COLUMNS
    needs = ("kind", "count")
    required = (("kind",), (*COUNTS, *_OF_A_FISH))
    key = ("kind", "place", "date", "sex", "size", "ad_clip")
    unique = False
    total_of, total_label, amounts = "count", "Fish counted", COUNTS
    written_once = ("date", "kind", "place")
    many_seasons = True
    signs = (
        c.DATE_SIGN,
        count_groups.origin_groups,
        trap_signs.origin,
        trap_signs.recapture,
        trap_signs.tag,
        trap_signs.how_many,
        running_total_sign("count"),
        count_groups.further_group,
        further_count_sign(
            "fish male males female females jack jacks jills grilse adult adults unknown"
        ),
        filter_sign,
        direction_sign,
    )
    checks = ("total-and-days",)

    def question_columns(self, sheet: Sheet) -> None:
        count_groups.settle_by_totals(sheet)
        trap_signs.question_recapture_tallies(sheet)
        if not sheet.errors and sheet.positions.keys().isdisjoint(COUNTS):
            sheet.warn("row-a-fish", "No column gives a count, so each row is one fish.")

    def prepare(self, values: Values, stated: Collection[str], file: str) -> Values | None:
        if not any(name in stated for name in COUNTS):
            if not any(name in values for name in _OF_A_FISH) and _says_no_fish(values):
                return values | {"count": 0}
            return values | {"count": 1}
        return values | {"recapture": "yes"} if _has_only_recaptures(values) else values

    def tidy(self, values: Values) -> list[Values]:
        if _has_only_recaptures(values) and values.get("recapture") != "yes":
            message = "Mark the row as a recapture, or move these fish to its count."
            raise refusal("bad-value", message, column="counted_before")
        rows = count_groups.as_rows(values)
        return [recaptures.on_its_own(row) if "count" in row else row for row in rows]

    def stored(self, season: Season) -> list[Line]:
        """A sheet cannot know which of its tags are repeats, so they are compared without that."""
        lines = super().stored(season)
        for line in lines:
            line.values = recaptures.on_its_own(line.values)
        return lines

    def compared_values(self, record: Line) -> Values:
        return record.values | {"count": recaptures.handled(record.values), "counted_before": None}

    def digests_of(self, record: Line) -> tuple[str, ...]:
        return digests.both(self.kind, self.compared_values(record))

    def amount_of(self, record: Line) -> float:
        return recaptures.handled(record.values)

    def corrected(self, old: Line, new: Line, given: Values) -> Line:
        """The fish that were handled are in two columns, which change together or not at all."""
        before = given.get("counted_before") if "count" in given else old.values["counted_before"]
        line = super().corrected(old, new, given | {"counted_before": before})
        line.values = recaptures.on_its_own(line.values)
        return line

    def counted(self, records: Iterable[Line], season: Season) -> Iterator[tuple[Spot, float]]:
        lines = list(records)
        rows = recaptures.counted_once([line.values for line in lines])
        return ((self.spot_of(line), row["count"]) for line, row in zip(lines, rows, strict=True))

    def sheet_warnings(self, plan: Plan[Line]) -> list[Problem]:
        return list(recaptures.told(plan))

    def clear_up(self, season: Season, journal: Journal) -> None:
        recaptures.recount(season)

    def findings(self, season: Season) -> Iterator[Finding]:
        rows = season.fishcount_set.values_list("kind", "place")
        for kind, place in set(rows.filter(date=None)) & set(rows.exclude(date=None)):
            message = (
                f"The {kind} counts{f' at {place}' if place else ''} have rows with a date and rows "
                "with none. All are added up, so remove any total of the dated rows."
            )
            yield "total-and-days", f"{kind}:{place}"[:80], message


_fish = c.amount()


class ReportedFigures(Ledger):
    kind = "figures"
    label = "Reported figures"
    group = "Other counts"
    intro = "An estimate that was made elsewhere, with its source. The season's estimate can start from one."
    model = ReportedFigure
    columns = (
        Column("name", "Name", words(80), "figure label component"),
        Column("estimate", "Estimate", _fish, "fish escapement total count passageestimate"),
        Column("lower", "Lower limit", _fish, "lcl lowerlimit lowerci"),
        Column("upper", "Upper limit", _fish, "ucl upperlimit upperci"),
        c.LEVEL,
        Column("grilse", "Grilse among them", _fish, "jacks"),
        Column("method", "Method", words(80), "estimator statmethod"),
        c.SOURCE,
        c.COMMENT,
    )
    needs = ("name", "estimate", "source")
    required = (("estimate",),)
    sheet_columns = (c.YEAR,)
    key = titles = ("name",)
    roles = ANALYSE

    def prepare(self, values: Values, stated: Collection[str], file: str) -> Values | None:
        """An agency's list of yearly figures has no names, and is its own source."""
        if "name" not in stated and "estimate" not in values:
            raise LeftOut("no estimate")
        unstated = {"name": "Reported figure", "source": f"the file {file}"[:300]}
        return values | {name: text for name, text in unstated.items() if name not in stated}

    def tidy(self, values: Values) -> list[Values]:
        c.check_interval(values, "estimate")
        if "estimate" in values and values.get("grilse", 0) > values["estimate"]:
            raise refusal("bad-value", "The grilse outnumber the estimate.", column="grilse")
        return [values]
