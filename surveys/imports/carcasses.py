"""What the preview of a carcass sheet shows, beyond that of any sheet."""

from collections import Counter

from surveys.carcasses.kind import CARCASSES
from surveys.carcasses.loading import survey_places
from surveys.imports.accounting import EmptyFate
from surveys.imports.report import Report
from surveys.imports.sheets import SheetImporter
from surveys.intake.plan.types import Plan
from surveys.sheets.account import Fate
from surveys.sheets.carcass_columns import CARCASS_SHEET, SHEET_COLUMNS
from surveys.sheets.entries import CHOPPED, RELEASED, TAGGED, Entry


class CarcassImporter(SheetImporter):
    kind = "carcasses"
    label = "Carcass sheet"
    layout = CARCASS_SHEET
    of = CARCASSES
    never_set = ("tag",)
    shown = SHEET_COLUMNS[: SHEET_COLUMNS.index("river_mile")]

    def empty_fates(self, plan: Plan[Entry]) -> EmptyFate:
        """“No fish” is stored as a survey."""
        surveyed = survey_places(self.season)
        return lambda entry: (Fate.UNCHANGED if entry.place in surveyed else Fate.ADDED, "no fish")

    def describe(self, plan: Plan[Entry]) -> None:
        show_new_fish(plan, self.report)
        super().describe(plan)


def show_new_fish(plan: Plan[Entry], report: Report) -> None:
    fish: Counter[tuple[int, str]] = Counter()
    for entry in plan.added:
        fish[entry.place.period or 0, _what_it_is(entry, plan)] += entry.count
    report.show(
        "New fish by period",
        ["Period", "Tagged", "Recaptured", "Chopped at first sight"],
        (
            [period, *(f"{fish[period, kind]:,}" for kind in ("tagged", "recaptured", "chopped"))]
            for period in sorted({period for period, _ in fish})
        ),
    )


def _what_it_is(entry: Entry, plan: Plan[Entry]) -> str:
    if entry.action == TAGGED:
        return "tagged"
    is_first = not entry.tag or min(plan.fish[entry.key], key=lambda each: each.order) is entry
    if is_first and entry.action == RELEASED:
        return "tagged"
    is_plain_chop = is_first and entry.action == CHOPPED and entry.tagged_in is None
    return "chopped" if is_plain_chop else "recaptured"
