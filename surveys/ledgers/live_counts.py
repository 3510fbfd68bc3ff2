"""Counts of live and dead fish on the spawning grounds."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import ClassVar

from surveys.intake.kind import RowReader, Values
from surveys.intake.tables.header_signs import fallback_sign
from surveys.intake.tables.row_signs import filter_sign
from surveys.ledgers import checking, live_signs, live_zeros, mile_reaches, sheet_rows, stream_names
from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Finding, Ledger, Line
from surveys.models import LiveCount, ReachUse, Season
from surveys.models.live_counts import MOST_FISH
from surveys.sheets.belonging import SPECIES
from surveys.sheets.columns import Column
from surveys.sheets.grid import Row
from surveys.sheets.problems import refusal, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import UNKNOWN, whole, words

REPEATED = "repeated-count"
_NOT_COUNTED = UNKNOWN | {"ns", "n/s", "nc", "not surveyed", "no survey", "not counted"}
_HEADERS = "{0}total total{0} {0}count {0}fish number{0} no{0} num{0} n{0}"


def _fish(name: str, aliases: str) -> Column:
    label, headers = f"{name.capitalize()} fish", f"{_HEADERS.format(name)} {aliases}"
    return Column(name, label, whole(0, MOST_FISH), headers, unknown=_NOT_COUNTED)


class _RowReader(sheet_rows.RowReader):
    def __call__(self, row: Row, given: Values) -> list[Line]:
        if given.get("live") == 0 and (excuse := live_zeros.excuse_in(self.sheet, row)):
            self.sheet.warn(live_zeros.CODE, live_zeros.doubt(excuse), row.number, "live")
        return super().__call__(row, given)

    def _question_missing_counts(self, row: Row, given: Values, missing: list[str]) -> None:
        """Many crews leave the dead blank, but an estimate rests on the live."""
        if "live" in missing and "dead" in given:
            message = "The live fish were read as not counted. Write 0 if there were none."
            self.sheet.warn("blank-count", message, row.number, "live")
        elif self.ledger.is_unsurveyed(given):
            super()._question_missing_counts(row, given, missing)


class LiveCounts(Ledger):
    kind = "live-counts"
    label = "Live and dead counts"
    group = "Other counts"
    intro = (
        "The live and dead fish seen in a reach on one day. Write 0 if there were none: a blank "
        "was not counted. Two counts of one reach and day are repeats, and are not added up."
    )
    model = LiveCount
    columns: ClassVar[tuple[Column, ...]] = (
        c.DATE,
        c.REACH,
        c.OBSERVER,
        _fish("live", "alive alivecount lives"),
        _fish("dead", "carcasses carcasscount totalcarcasses"),
        Column("visibility", "Visibility", words(80), "streamvisibility"),
        c.COMMENT,
    )
    sheet_columns = (replace(SPECIES, aliases="commonname speciesname"),)
    needs = ("date",)
    required = (("date",), ("live", "dead"))
    key = written_once = ("date", "reach", "observer")
    unique = False
    reach_use = ReachUse.LIVE
    total_of, total_label, amounts = "live", "Live fish counted", ("live", "dead")
    rows_add_up = False
    table_words = "live"
    signs = (
        c.DATE_SIGN,
        c.REACH_SIGN,
        fallback_sign("comment", "surveycomment surveycomments"),
        fallback_sign("observer", "observerinitials surveyors"),
        fallback_sign("visibility", "visibilitydescription"),
        live_signs.how_many,
        live_signs.jacks,
        filter_sign,
    )
    many_seasons = surveys_spawning = True
    checks = (REPEATED, live_zeros.CODE)

    def combine_columns(self, sheet: Sheet) -> None:
        live_signs.read_counts(sheet)
        stream_names.read_stream(sheet)
        mile_reaches.name_by_miles(sheet)

    def row_reader(self, sheet: Sheet, file: str) -> RowReader[Line]:
        return _RowReader(self, sheet, file)

    def tidy(self, values: Values) -> list[Values]:
        if self.is_unsurveyed(values):
            message = "Give the live fish, the dead fish, or both. Write 0 if there were none."
            raise refusal("missing-value", message, column="live")
        return [values]

    def is_unsurveyed(self, values: Values) -> bool:
        return values.get("live") is None and values.get("dead") is None

    def amount_of(self, record: Line) -> float:
        return float((record.values["live"] or 0) + (record.values["dead"] or 0))

    def combined(self, records: list[Line], sheet: Sheet) -> list[Line]:
        """Every row is kept. Only the biologist can say whether rows that are alike add up."""
        message = (
            "Another row has the same date, reach and observer. All are kept, and an estimate "
            "takes them for repeats unless it is told to add them up. If they are different "
            "reaches, name each."
        )
        for line in (line for group in self._alike(records) for line in group):
            sheet.warn(REPEATED, message, line.row, "live")
        return records

    def findings(self, season: Season) -> Iterator[Finding]:
        lines = self.stored(season)
        for values in (line.values for line in lines if line.values["live"] == 0):
            if excuse := live_zeros.excuse_among((values["visibility"], values["comment"])):
                count = self.describe(values)
                yield live_zeros.CODE, count, f"{count}: {live_zeros.doubt(excuse)}"
        if groups := self._alike(lines):
            named = some((f"“{self.describe(group[0].values)}”" for group in groups), 5)
            message = (
                f"These have several counts that nothing tells apart: {named}. Remove any that "
                "was entered twice, and give each of the others its reach or observer."
            )
            yield REPEATED, str(len(groups)), message

    def _alike(self, lines: Iterable[Line]) -> list[list[Line]]:
        groups: dict[Hashable, list[Line]] = defaultdict(list)
        for line in lines:
            if line.values["live"] is not None:
                groups[self.key_of(line.values)].append(line)
        return [group for group in groups.values() if len(group) > 1]

    def placement(self, season: Season, create: bool) -> checking.LinePlacement:
        placement = super().placement(season, create)
        placement.reaches = mile_reaches.ReachesByMiles(season, self.reach_use, create)
        return placement
