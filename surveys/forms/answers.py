"""The whole of a preview's form: its mapping, and the other things that it may ask."""

import re
from dataclasses import replace
from typing import Any

from django import forms

from surveys.forms.base import with_blank
from surveys.forms.mapping import MappingForm
from surveys.imports.importers import KINDS
from surveys.imports.other_seasons import SPECIES, YEARS
from surveys.imports.sheets import NEEDS_BIOLOGIST
from surveys.intake.plan.types import ASK, OVERLAPS
from surveys.models import RecoveryTable, Upload
from surveys.sheets.columns import BARE_TOTALS, BEST_PROFILE, LENGTH_UNITS, NO_PROFILE, Reading
from surveys.sheets.dates import ORDERS
from surveys.sheets.problems import counted, some
from surveys.sheets.profiles import MOST_NAME_LENGTH

_ENCODINGS = [
    ("", "Unicode, or else Western Windows"),
    ("cp850", "DOS (850)"),
    ("mac_roman", "Old Mac"),
    ("cp1250", "Central European"),
]
_WORK_IT_OUT = "Work it out"
_READING_ANSWERS = ("date_order", "length_unit", "encoding", "sheet", "bare_totals", "profile")
_FILLS = {YEARS: "Import the other years too", SPECIES: "Import the other species and runs too"}
_OVERLAP_CODES = {
    "not-in-sheet",
    "added-beside",
    "same-file",
    "corrected-since",
    "removed-since",
    "taken-for-repeat",
    "day-total",
    "still-stored",
}


class AnswersForm(MappingForm):
    def __init__(self, upload: Upload, may_create: bool, data: Any = None) -> None:
        super().__init__(upload, data)
        self.profile_fields: list[forms.BoundField] = []
        # While a column is in question the rows are not read, so their errors are not known yet.
        self.is_unread = bool(
            self.errors_found and self.columns and not self.report.get("file_total")
        )
        is_new_source = not (self.report.get("profiles") or upload.reading.get("columns"))
        self.shows_columns = self.is_unread or bool(
            is_new_source and self.report.get("ignored_columns")
        )
        if KINDS[upload.kind].layout:
            self._ask_about_reading()
            self._ask_about_totals()
            self._ask_about_overlap()
            self._ask_about_profile()
        elif upload.kind == "table":
            self._ask_about_table()
            if "corrected-since" in self.asked or "overlap" in upload.options:
                self._ask_about_overlap()
        self._offer_options(may_create)

    def reading(self) -> Reading:
        answers = {name: self.cleaned_data.get(name, "") for name in _READING_ANSWERS}
        return replace(self.mapping(), **answers)

    def options(self) -> dict[str, Any]:
        given = self.cleaned_data
        names = ("create", "hold", "by_biologist", "name", "is_whole_run")
        options = {name: given[name] for name in names if given.get(name) not in (None, "")}
        if given.get("overlap"):
            overlap, _, upload = given["overlap"].partition(":")
            options |= {"overlap": overlap, "replaces": int(upload) if upload else None}
        if "profile_name" in self.data:
            options["profile_name"] = given.get("profile_name", "")
        if given.keys() & _FILLS:
            options["fills"] = [name for name in _FILLS if given.get(name)]
        return options

    def _ask_about_profile(self) -> None:
        if self.upload.options.get("rereads") or not self.report.get("columns"):
            return
        name = self.report.get("own_profile") or f"Files like {self.upload.name}"[:MOST_NAME_LENGTH]
        self.fields["profile_name"] = forms.CharField(
            label="Save these answers as",
            initial=self.upload.options.get("profile_name", name),
            max_length=MOST_NAME_LENGTH,
            required=False,
            help_text="Once this file is imported, the next one like it needs no questions.",
        )
        self.profile_fields.append(self["profile_name"])
        own = self.upload.season.stream.program.profiles.filter(kind=self.upload.kind)
        if (
            (names := list(own.values_list("name", flat=True)))
            or self.report.get("profiles")
            or self.given.profile
        ):
            choices = [
                (BEST_PROFILE, "The one that suits it"),
                (NO_PROFILE, "None"),
                *((n, n) for n in names),
            ]
            current = self.given.profile or BEST_PROFILE
            self.profile_fields.append(
                self._choice("profile", "Read it with the profile", choices, current)
            )

    def _ask_about_reading(self) -> None:
        has_day_or_month_first = any(
            column["column"] == "date" and re.match(r"\d\d?[-/.]\d", column["sample"])
            for column, _ in self.columns
        )
        asked = self.asked | ({"ambiguous-date"} if has_day_or_month_first else set())
        # A column that is yet to be mapped may hold lengths.
        asked |= (
            {"ambiguous-unit"} if self.is_unread and "fork_length" in self.layout.by_name else set()
        )
        sheets = [(name, name) for name in self.report.get("worksheets", [])]
        questions = [
            (
                "date_order",
                "Dates have the",
                with_blank(ORDERS.items(), _WORK_IT_OUT),
                {"ambiguous-date"},
            ),
            (
                "length_unit",
                "Lengths are in",
                with_blank(LENGTH_UNITS.items(), _WORK_IT_OUT),
                {"ambiguous-unit", "assumed-unit"},
            ),
            ("encoding", "Text encoding", _ENCODINGS, {"assumed-encoding"}),
            (
                "sheet",
                "Worksheet",
                with_blank(sheets, _WORK_IT_OUT),
                set() if self.tables else {"which-sheet", "ignored-sheets"},
            ),
        ]
        for name, label, choices, codes in questions:
            if (current := self.upload.reading.get(name, "")) or asked & codes:
                self._ask(name, label, choices, current)

    def _ask_about_totals(self) -> None:
        label, current = "Rows that add up others", self.upload.reading.get("bare_totals", "")
        if answers := self.report.get("totals_answers"):
            choices = [(each["bare_totals"], _with_total(each)) for each in answers]
            self._ask("bare_totals", label, choices, spelt_out=True)
        elif current or self.asked & {"bare-total", "total-row"}:
            self._ask("bare_totals", label, with_blank(BARE_TOTALS.items(), "Choose…"), current)

    def _ask_about_overlap(self) -> None:
        options = self.upload.options
        current = _answer_value(options.get("overlap", ASK), options.get("replaces"))
        choices = {
            _answer_value(answer["overlap"], answer["replaces"]): _with_total(answer)
            for answer in self.report.get("answers", [])
        }
        is_open = self.asked & {"ambiguous-overlap", *_OVERLAP_CODES} or self.report.get(
            "differences"
        )
        if not (choices or is_open or current != ASK) or (options.get("rereads") and not choices):
            return
        shown = {} if "ambiguous-overlap" in self.asked else {ASK: OVERLAPS[ASK]}
        shown |= choices or OVERLAPS
        shown.setdefault(current, OVERLAPS.get(current, "It replaces the upload that was named"))
        if "ambiguous-overlap" in self.asked:
            del shown[current]
        field = self._ask(
            "overlap", "Beside what is stored already", list(shown.items()), current, True
        )
        # Answers that come to the same are shown once, and each is still accepted.
        field.field.valid_value = lambda value: value in shown or value in OVERLAPS  # type: ignore[attr-defined]

    def _ask_about_table(self) -> None:
        options = self.upload.options
        self.fields["name"] = forms.CharField(
            label="Name of the table",
            max_length=80,
            initial=options.get("name") or RecoveryTable().name,
            help_text="A table of the same name is replaced.",
        )
        self.questions.append(self["name"])
        label = "It covers the whole run, not one sex, size or reach"
        self._offer("is_whole_run", label, options.get("is_whole_run", True))

    def _offer_options(self, is_biologist: bool) -> None:
        options = self.upload.options
        reasons = {*self.asked, *self.report.get("held_for", ())}
        is_missing = reasons & {"unknown-period", "unknown-reach"}
        may_create = options.get("create") or is_missing or self.is_unread
        if is_biologist and may_create and not options.get("rereads"):
            self._offer("create", "Create the missing periods and reaches", options.get("create"))
        if options.get("hold") or self.report.get("can_hold") or self.is_unread:
            self._offer(
                "hold", "Import the good rows, and hold the rest for review", options.get("hold")
            )
        if is_biologist and (options.get("by_biologist") or NEEDS_BIOLOGIST in self.asked):
            label = "Allow it to remove or overwrite other people's records"
            self._offer("by_biologist", label, options.get("by_biologist"))
        if is_biologist and not (options.get("rereads") or options.get("shared_from")):
            self._offer_other_seasons()

    def _offer_other_seasons(self) -> None:
        for name, label in _FILLS.items():
            others = [
                each for each in self.report.get("elsewhere", []) if name in each["differs_in"]
            ]
            if others:
                self._offer(name, label, name in self.upload.options.get("fills", ()))
                self[name].help_text = _where_rows_go(others)

    def _offer(self, name: str, label: str, initial: bool | None) -> None:
        self.fields[name] = forms.BooleanField(label=label, required=False, initial=initial)
        self.questions.append(self[name])


def _where_rows_go(others: list[dict[str, Any]]) -> str:
    """A season of another year and another species needs both boxes."""

    def listed(boxes: int) -> str:
        seasons = (each for each in others if len(each["differs_in"]) == boxes)
        return some((f"{each['season']} ({counted(each['rows'], 'row')})" for each in seasons), 12)

    alone, both = listed(1), listed(2)
    words = [
        f"Each goes to its own season, which is made if need be{f': {alone}' if alone else ''}.",
        both and f"With other years and other species both ticked: {both}.",
    ]
    return " ".join(filter(None, words))


def _with_total(answer: dict[str, Any]) -> str:
    if answer["total"] is None:
        return f"{answer['label']}. There would be more to settle"
    return f"{answer['label']}. Season's total: {answer['total']:,.10g}"


def _answer_value(overlap: str, upload: int | None) -> str:
    return f"{overlap}:{upload}" if upload else overlap
