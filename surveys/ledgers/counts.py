"""Counts at traps, dams and hatcheries, harvest, and other people's figures."""

from collections.abc import Collection, Iterator

import numpy as np

from surveys.access import ANALYSE
from surveys.intake.kind import LeftOut
from surveys.intake.tables.signs import (
    Guess,
    Unread,
    could_be_a_count,
    count_sign,
    figures_in,
    filter_sign,
    further_count_sign,
    running_total_sign,
)
from surveys.ledgers import columns as c
from surveys.ledgers.base import Finding, Ledger, Values
from surveys.models import FishCount, ReportedFigure, Season
from surveys.sheets.columns import Column, codes, name_column
from surveys.sheets.problems import Problem, refusal
from surveys.sheets.total_words import SUMS
from surveys.sheets.values import number, whole, words

_WIDE = {
    "females": {"sex": "F"},
    "males": {"sex": "M"},
    "unsexed": {},
    "adults": {"size": "adult"},
    "grilse": {"size": "grilse"},
    "adult_females": {"sex": "F", "size": "adult"},
    "adult_males": {"sex": "M", "size": "adult"},
    "grilse_females": {"sex": "F", "size": "grilse"},
    "grilse_males": {"sex": "M", "size": "grilse"},
}
_OVERLAPS = (
    ({"females", "males", "unsexed"}, {"adults", "grilse"}),
    ({"females", "adults"}, {"adult_females"}),
    ({"males", "adults"}, {"adult_males"}),
    ({"females", "grilse"}, {"grilse_females"}),
    ({"males", "grilse"}, {"grilse_males"}),
    ({"count"}, set(_WIDE)),
)
_ALIASES = {"grilse_males": "jacks", "grilse_females": "jills", "unsexed": "unknownsex sexunknown"}


def _beside_groups(column: Unread) -> Guess | None:
    """Beside a column for each group of fish, other counts are another group, or should be the sum."""
    sheet = column.sheet
    groups = [sheet.positions[name] for name in _WIDE if name in sheet.positions]
    if not groups or not could_be_a_count(column):
        return None
    if not column.words & SUMS:
        return Guess(could="count more fish than the other columns do")
    sums = np.nansum([figures_in(sheet, index) for index in groups], axis=0)
    for row, given, total in zip(sheet.rows(), figures_in(sheet, column.index), sums, strict=True):
        if abs(given - total) > 0:
            message = f"The row gives {given:,.10g}, but its groups come to {total:,.10g}, and only they count."
            sheet.warnings.append(Problem("total-differs", message, row.number, column.header))
    return None


class FishCounts(Ledger):
    kind = "counts"
    label = "Trap, hatchery and harvest counts"
    group = "Other counts"
    intro = (
        "Fish counted at a trap, dam or hatchery, taken for broodstock, or harvested. "
        "Leave the date blank for a season's total."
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
    )
    sheet_columns = (
        *(
            Column(name, name.replace("_", " ").capitalize(), whole(), _ALIASES.get(name, ""))
            for name in _WIDE
        ),
    )
    needs = ("kind", "count")
    required = (("kind",), ("count", *_WIDE))
    key = ("kind", "place", "date", "sex", "size", "ad_clip")
    unique = False
    total_of, total_label, amounts = "count", "Fish counted", ("count", *_WIDE)
    written_once = ("date", "kind", "place")
    signs = (
        count_sign("count", _WIDE, "fish salmon"),
        running_total_sign("count"),
        _beside_groups,
        further_count_sign(
            "fish male males female females jack jacks jills grilse adult adults unknown"
        ),
        filter_sign,
    )
    checks = ("total-and-days",)

    def tidy(self, values: Values) -> list[Values]:
        for first, second in _OVERLAPS:
            if (a := first & values.keys()) and (b := second & values.keys()):
                names = [_ALIASES.get(name, name).split()[0] for name in (min(a), min(b))]
                message = (
                    f"“{names[0]}” and “{names[1]}” may count the same fish. Ignore one of them, or "
                    "say that a column is of adults only, such as adult_males."
                )
                raise refusal("ambiguous-column", message, column=min(b))
        wide = [values | _WIDE[name] | {"count": values[name]} for name in _WIDE if name in values]
        return wide or [values]

    def findings(self, season: Season) -> Iterator[Finding]:
        rows = season.fishcount_set.values_list("kind", "place")
        for kind, place in set(rows.filter(date=None)) & set(rows.exclude(date=None)):
            message = (
                f"The {kind} counts{f' at {place}' if place else ''} have rows with a date and rows "
                "with none. All are added up, so remove any total of the dated rows."
            )
            yield "total-and-days", f"{kind}:{place}"[:80], message


def _level(text: str) -> float:
    level = number(text.removesuffix("%").strip())
    if not (0.5 <= level < 1 or 50 <= level < 100):
        raise ValueError(f"“{text}” is not an interval's level, such as 90% or 0.95.")
    return level if level < 1 else level / 100


_fish = c.amount()


class ReportedFigures(Ledger):
    kind = "figures"
    label = "Reported figures"
    group = "Other counts"
    intro = "An estimate that was made elsewhere, with its source. A recipe can start from one."
    model = ReportedFigure
    columns = (
        Column("name", "Name", words(80), "figure label component"),
        Column("estimate", "Estimate", _fish, "fish escapement total count passageestimate"),
        Column("lower", "Lower limit", _fish, "lcl lowerlimit lowerci"),
        Column("upper", "Upper limit", _fish, "ucl upperlimit upperci"),
        Column("level", "Level of the limits (such as 90%)", _level, "confidence confidencelevel"),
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
        interval = [name in values for name in ("lower", "upper", "level")]
        if any(interval) and not all(interval):
            raise refusal(
                "missing-value", "Give both limits and their level, or none.", column="level"
            )
        if (estimate := values.get("estimate")) is not None:
            if not values.get("lower", 0) <= estimate <= values.get("upper", estimate):
                raise refusal(
                    "bad-value", "The estimate must lie between its limits.", column="lower"
                )
            if values.get("grilse", 0) > estimate:
                raise refusal("bad-value", "The grilse outnumber the estimate.", column="grilse")
        return [values]
