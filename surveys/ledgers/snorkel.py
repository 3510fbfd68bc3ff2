"""Snorkel counts."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from statistics import median

from surveys.intake.tables.header_signs import fallback_sign
from surveys.intake.tables.row_signs import filter_sign
from surveys.intake.tables.signs import count_sign, further_count_sign
from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Finding, Ledger
from surveys.models import ReachUse, Season, SnorkelCount
from surveys.sheets.carcass_columns import YES_NO
from surveys.sheets.columns import Column, Target, header_key
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import whole


class SnorkelCounts(Ledger):
    kind = "snorkel"
    label = "Snorkel counts"
    group = "Other counts"
    intro = "Each observer's total for each reach. Open a count to mark it as an outlier, which leaves it out."
    model = SnorkelCount
    columns = (
        c.DATE,
        c.REACH,
        c.OBSERVER,
        Column("fish", "Fish", whole(), "count livefish adults"),
        Column("outlier", "Outlier", aliases="isoutlier exclude", codes=YES_NO),
        c.COMMENT,
    )
    needs = ("date", "reach", "observer", "fish")
    key = ("date", "reach", "observer")
    reach_use = ReachUse.SNORKEL
    total_of, total_label, amounts = "fish", "Fish seen, by all observers", ("fish",)
    written_once = ("date", "reach", "observer")
    signs = (
        c.DATE_SIGN,
        c.REACH_SIGN,
        fallback_sign("fish", "livetotal totallive livecount"),
        count_sign("fish", (), "fish salmon live adult adults"),
        further_count_sign("jacks grilse"),
        filter_sign,
    )
    many_seasons = True
    checks = ("possible-outlier",)

    def combine_columns(self, sheet: Sheet) -> None:
        """An observer's second pass is a second count of the same fish, and is not added."""
        passes = [
            index
            for index, header in enumerate(sheet.given_headers)
            if header_key(header).removesuffix("no") in ("pass", "pass#", "passnumber", "replicate")
            and index not in sheet.positions.values()
            and not sheet.is_mapped(index)
            and len(sheet.cells[index]) > 1
        ]
        if len(passes) == 1 and "observer" in sheet.positions:
            parts = (sheet.positions["observer"], *passes)
            sheet.shared["observer"] = dict.fromkeys(parts, Target("observer", shared=True))

    def findings(self, season: Season) -> Iterator[Finding]:
        visits: dict[tuple[date, str], list[SnorkelCount]] = defaultdict(list)
        for count in season.snorkelcount_set.exclude(outlier="yes").select_related("reach"):
            visits[count.date, count.reach.code].append(count)
        for (day, reach), counts in visits.items():
            usual = median(count.fish for count in counts)
            for count in counts if len(counts) > 2 else ():
                if abs(count.fish - usual) > max(usual / 2, 10):
                    message = (
                        f"{count.observer} counted {count.fish:,} in reach {reach} on {day}, where the "
                        f"middle count is {usual:,.0f}. Mark it as an outlier, or accept it."
                    )
                    yield "possible-outlier", str(count.uuid), message
