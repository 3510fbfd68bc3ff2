"""The crew's carcass sheet."""

from collections import Counter
from dataclasses import replace

from django.db.models import Exists, OuterRef

from surveys.carcasses import flags, loading, store
from surveys.carcasses.matching import ASK
from surveys.carcasses.plan import Plan, describe_changes, plan_sheet, survey_places
from surveys.changes.journal import Journal
from surveys.changes.writing import delete_in_bulk
from surveys.imports.base import MOST_SHOWN_ROWS, Importer, Report
from surveys.models import Carcass, Encounter, Tally, Upload
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.carcass_sheet import open_sheet, sheet_entries, stated_fields
from surveys.sheets.entries import CHOPPED, NO_TRAITS, NONE_FOUND, RELEASED, TAGGED, first_sighting
from surveys.sheets.problems import some
from surveys.sheets.writing import cell

_SHOWN = (
    "date",
    "period",
    "reach",
    "tag",
    "action",
    "count",
    "sex",
    "fork_length_mm",
    "condition",
    "ad_clip",
    "spawn_status",
)


class CarcassImporter(Importer):
    kind = "carcasses"
    label = "Carcass sheet"
    layout = CARCASS_SHEET

    def read(self) -> None:
        self.sheet = self.report.sheet = open_sheet(self.files["sheet"].content, self.reading)
        self.entries = sheet_entries(
            self.sheet, lambda share: self.progress(0.25 * share, "Reading the sheet")
        )

    def plan(self) -> None:
        self.progress(0.3, "Checking against the season")
        fields, options = stated_fields(self.sheet), self.upload.options
        self._plan = plan = plan_sheet(
            self.season,
            self.entries,
            fields,
            options.get("create", False),
            options.get("overlap", ASK),
        )
        for found, listed in (
            (plan.errors, self.report.errors),
            (plan.warnings, self.report.warnings),
        ):
            listed += [
                replace(p, column=self.sheet.heading(fields.get(p.column or "", p.column)))
                for p in found
            ]
        plan.warnings += [
            problem for problem in self.sheet.warnings if problem.code == "length-unit"
        ]
        describe(plan, self.report)

    def save(self, journal: Journal) -> None:
        store.commit(self._plan, journal, lambda share: self.progress(0.45 + 0.5 * share, "Saving"))

    @classmethod
    def take_back(cls, upload: Upload, journal: Journal) -> None:
        season = upload.season
        for row in upload.journal.get("rows", []):  # tallies that the sheet turned into fish
            if row["model"] == Encounter._meta.label_lower and row["before"] is None:
                delete_in_bulk(Encounter.objects.filter(pk=row["pk"]), journal.user, journal.reason)
        mine, others = (
            Encounter.objects.filter(upload=upload),
            Encounter.objects.exclude(upload=upload),
        )
        carcasses = Carcass.objects.filter(season=season)
        for carcass in carcasses.filter(
            Exists(mine.filter(carcass=OuterRef("pk"))),
            Exists(others.filter(carcass=OuterRef("pk"))),
        ):
            _forget_traits(carcass, upload, journal)
        store.unproof(
            {
                *mine.values_list("survey", flat=True),
                *upload.tally_set.values_list("survey", flat=True),
            },
            journal,
        )
        delete_in_bulk(mine, journal.user, journal.reason)
        delete_in_bulk(Tally.objects.filter(upload=upload), journal.user, journal.reason)
        delete_in_bulk(
            carcasses.filter(~Exists(Encounter.objects.filter(carcass=OuterRef("pk")))),
            journal.user,
            journal.reason,
        )
        flags.refresh_everything(season, journal)


def _forget_traits(carcass: Carcass, upload: Upload, journal: Journal) -> None:
    """A fish that others have since recaptured stays, without what this upload said of it."""
    sightings = list(loading.sightings(carcass.encounters.order_by("pk")))
    makers = {e.stored and e.stored.upload_id for e in (sightings[0], first_sighting(sightings))}
    made = carcass.history.filter(history_type="+").earliest("history_id")
    if makers == {upload.pk}:
        for name, blank in NO_TRAITS._asdict().items():
            if getattr(carcass, name) == getattr(made, name):
                setattr(carcass, name, blank)
        journal.save(carcass)


def describe(plan: Plan, report: Report) -> None:
    matches = plan.matches
    surveyed = set(survey_places(plan.season))
    empty = [entry for entry in plan.placed if entry.action == NONE_FOUND]
    new_empty = list(
        {entry.place: entry for entry in empty if entry.place not in surveyed}.values()
    )
    report.added = len({entry.row or entry for entry in (*matches.added, *new_empty)})
    others = (*matches.added, *new_empty, *(new for _, new in matches.changed))
    report.unchanged = len(
        {entry.row for entry in (*matches.unchanged, *empty)} - {entry.row for entry in others}
    )
    report.changed, report.removed = len(matches.changed), len(matches.removed)
    report.builds_on = matches.uploads
    report.differences = [
        *(
            {"row": new.row, "record": old.describe(), "change": describe_changes(old, new)}
            for old, new in matches.changed
        ),
        *({"row": None, "record": old.describe(), "change": "removed"} for old in matches.removed),
    ]
    if periods := plan.placement.new_periods:
        report.creates.append(f"periods {some(periods)}")
    if reaches := plan.placement.reaches.new:
        report.creates.append(f"reaches {some(reach.code for reach in reaches)}")

    fish: Counter[tuple[int, str]] = Counter()
    for entry in matches.added:
        first = not entry.tag or min(plan.fish[entry.key], key=lambda each: each.order) is entry
        new = entry.action == TAGGED or (entry.action == RELEASED and first)
        plain_chop = entry.action == CHOPPED and first and entry.tagged_in is None
        fish[
            entry.place.period or 0, "tagged" if new else "chopped" if plain_chop else "recaptured"
        ] += entry.count
    kinds = ("tagged", "recaptured", "chopped")
    report.show(
        "New fish by period",
        ["Period", "Tagged", "Recaptured", "Chopped at first sight"],
        (
            [period, *(f"{fish[period, kind]:,}" for kind in kinds)]
            for period in sorted({period for period, _ in fish})
        ),
    )
    report.show(
        "The first new rows, as they were read",
        [
            "Row",
            *(
                CARCASS_SHEET.by_name[name].label.split(" (")[0]
                + " (mm)" * (name == "fork_length_mm")
                for name in _SHOWN
            ),
        ],
        (
            [entry.row, *(cell(entry.values()[name]) for name in _SHOWN)]
            for entry in matches.added[:MOST_SHOWN_ROWS]
            if entry.row
        ),
    )
