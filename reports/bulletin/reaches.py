"""Carcasses and redds by reach."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from estimates.composition.redds import AIR, GROUND
from reports.bulletin.to_date import ToDate
from reports.document import Cell, Heading, Table, text_column, years_in_words
from reports.sections.tabulating import weighting_note
from reports.timing.curves import CARCASSES, Curve
from surveys.models import Reach, ReachUse, SeasonReach
from surveys.seasons import reaches_of
from surveys.sheets.problems import counted

CARCASS_TITLE, REDD_TITLE = "Carcasses by reach", "Redds by reach"
_NO_REACH = "No reach"


class LongTerm:
    """The earlier years that surveyed this season's reaches. A redrawn reach is another reach."""

    def __init__(self, reaches: list[Reach], earlier: list[Curve]) -> None:
        placed = [c for c in earlier if any(find.reach_id and find.number for find in c.finds)]
        holders = {pk for curve in placed for pk in curve.year.holders}
        uses = SeasonReach.objects.filter(season__in=holders, use=ReachUse.CARCASSES)
        used = defaultdict(list)
        for season, reach in uses.values_list("season", "reach"):
            used[season].append(reach)
        surveyed = {curve: set(curve.year.rows_in(used)) for curve in placed}
        self.reaches = {r.pk for r in reaches if any(r.pk in its for its in surveyed.values())}
        self.years = [c for c in placed if self.reaches and self.reaches <= surveyed[c]]
        self.left_out = [curve.year.number for curve in placed if curve not in self.years]
        self.new = [reach.code for reach in reaches if reach.pk not in self.reaches]

    @property
    def dated(self) -> list[Curve]:
        return [curve for curve in self.years if curve.is_dated]

    def shares(self, by: date | None = None) -> dict[int, float]:
        """Of all those years' carcasses together, so that a small year counts for less."""
        fish = dict.fromkeys(self.reaches, 0.0)
        for find in (f for curve in (self.dated if by else self.years) for f in curve.finds):
            if find.reach_id in fish and (by is None or (find.day or by) <= by):
                fish[find.reach_id or 0] += find.number
        total = sum(fish.values())
        return {reach: number / total for reach, number in fish.items() if total}

    def notes(self) -> Iterator[str]:
        if self.years:
            numbers = [curve.year.number for curve in self.years]
            yield (
                f"The long-term share pools {counted(len(numbers), 'earlier year')}: "
                f"{years_in_words(numbers)}."
            )
            if undated := [curve.year.number for curve in self.years if not curve.is_dated]:
                yield f"With no dates, and so only in the last column: {years_in_words(undated)}."
            if self.new:
                yield f"It is of the reaches that they surveyed, without {', '.join(self.new)}."
        if self.left_out:
            yield f"Left out, since their reaches differed: {years_in_words(self.left_out)}."


def carcasses_by_reach(so_far: ToDate) -> Iterator[Table]:
    fish, timing = so_far.fish, so_far.timing
    totals = dict(fish.groupby("reach")["fish"].sum())
    unplaced = totals.pop("", 0)
    if not totals or timing is None or timing.measure is not CARCASSES:
        return
    reaches = reaches_of(so_far.seen.carcass_season, ReachUse.CARCASSES)
    long_term, placed = LongTerm(reaches, timing.earlier), sum(totals.values())
    usual = [long_term.shares(timing.day) if timing.day else {}, long_term.shares()]
    surveyed = {find.reach_id for find in timing.now.finds}
    rows: list[list[Cell]] = []
    for reach in reaches:
        found = totals.get(reach.code, 0 if reach.pk in surveyed else None)
        now = ["no survey", None] if found is None else [found, found / placed]
        rows.append([str(reach), *now, *(shares.get(reach.pk) for shares in usual)])
    if unplaced:
        rows.append([_NO_REACH, unplaced, None, None, None])
    rows.append(["All", placed + unplaced, None, None, None])
    shares = ("Share", "Long-term share, to this day", "Long-term share, whole season")
    headings = [text_column("Reach"), Heading("Carcasses"), *(Heading(s, "%1") for s in shares)]
    note = " ".join([*long_term.notes(), weighting_note(fish)]).strip()
    yield Table(
        CARCASS_TITLE, headings, rows, note, [len(rows) - 1], adds_up=True
    ).without_empty_columns()


def redds_by_reach(so_far: ToDate) -> Iterator[Table]:
    ways = {"From the air": AIR, "On the ground": GROUND}
    counts = {
        way: found for way, method in ways.items() if (found := so_far.redds_by_reach(method))
    }
    if not any(code for found in counts.values() for code in found):
        return
    names = {r.code: str(r) for r in reaches_of(so_far.seen.redd_season, ReachUse.REDDS)}
    codes = list(dict.fromkeys([*names, *(code for found in counts.values() for code in found)]))
    headings = [text_column("Reach")]
    rows: list[list[Cell]] = [[names.get(code, code or _NO_REACH)] for code in codes]
    rows.append(["All"])
    for way, found in counts.items():
        total = sum(found.values())
        headings += [Heading(way), Heading("Share", "%1")]
        for row, code in zip(rows, codes, strict=False):
            row += (
                [found[code], found[code] / total if total else None]
                if code in found
                else [None] * 2
            )
        rows[-1] += [total, None]
    notes = ["New redds, each counted once."]
    if any(code not in found for code in codes for found in counts.values()):
        notes.append("A dash is a reach with no count, which is not zero.")
    if len(counts) > 1:
        notes.append("Air and ground see many of the same redds, so they are not added up.")
    yield Table(REDD_TITLE, headings, rows, " ".join(notes), [len(rows) - 1], adds_up=True)
