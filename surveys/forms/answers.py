"""What a file's headers and codes mean, and the other things that a preview may ask."""

import re
from typing import Any

from django import forms

from surveys.forms.base import with_blank
from surveys.imports.kinds import KINDS
from surveys.imports.sheets import NEEDS_BIOLOGIST
from surveys.intake.plan.types import ASK, OVERLAPS
from surveys.models import RecoveryTable, Upload
from surveys.sheets.columns import BARE_TOTALS, Reading, header_key
from surveys.sheets.dates import ORDERS
from surveys.sheets.problems import counted

_ENCODINGS = [
    ("", "Unicode, or else Western Windows"),
    ("cp850", "DOS (850)"),
    ("mac_roman", "Old Mac"),
    ("cp1250", "Central European"),
]
_ADIPOSE = [
    ("adipose_fin", "The fin is there: the fish is not clipped"),
    ("ad_clip", "The fin is gone: the fish is ad-clipped"),
]
_ONLY, _IGNORE = "only:", "-"
_WORK_IT_OUT = "Work it out"
_READING_ANSWERS = ("date_order", "length_unit", "encoding", "sheet", "bare_totals")
_OVERLAP_CODES = {
    "not-in-sheet",
    "added-beside",
    "same-file",
    "corrected-since",
    "removed-since",
    "taken-for-repeat",
    "day-total",
}


class AnswersForm(forms.Form):
    def __init__(self, upload: Upload, may_create: bool, data: Any = None) -> None:
        super().__init__(data)
        self.upload, self.report = upload, upload.report
        layout = KINDS[upload.kind].layout
        self.known = layout.by_name if layout else {}
        problems = (*self.report.get("errors", []), *self.report.get("warnings", []))
        self.asked = {problem["code"] for problem in problems}
        self.asks_about_columns = bool(self.asked & {"missing-column", "ambiguous-column"})
        self.questions: list[forms.BoundField] = []
        self.columns: list[tuple[dict[str, str], forms.BoundField]] = []
        self.codes: list[tuple[str, str, forms.BoundField]] = []
        self._mapped: list[tuple[dict[str, str], forms.BoundField]] = []
        self._ask_about_columns()
        self._ask_about_codes()
        if layout:
            self._ask_about_reading()
            self._ask_about_totals()
            self._ask_about_overlap()
        elif upload.kind == "table":
            self._ask_about_table()
            if "corrected-since" in self.asked or "overlap" in upload.options:
                self._ask_about_overlap()
        self._offer_options(may_create)

    def reading(self) -> Reading:
        given = self.cleaned_data
        codes: dict[str, dict[str, str]] = {}
        for name, text, field in self.codes:
            if given[field.name]:
                codes.setdefault(name, {})[text] = given[field.name].strip("?")
        columns: dict[str, str] = {}
        only: dict[str, list[str]] = {}
        for column, field in self._mapped:
            header, answer = column["header"], given[field.name]
            if header not in self.report.get("filters", {}):
                columns |= {header: answer} if answer != column["column"] else {}
            elif answer.startswith(_ONLY):
                only[header] = [answer.removeprefix(_ONLY)]
            elif answer:
                columns[header], only[header] = answer.strip(_IGNORE), []
        answers = {name: given.get(name, "") for name in _READING_ANSWERS}
        return Reading(columns, codes, only=only, **answers)

    def options(self) -> dict[str, Any]:
        given = self.cleaned_data
        names = ("create", "hold", "by_biologist", "name", "is_whole_run")
        options = {name: given[name] for name in names if given.get(name) not in (None, "")}
        if given.get("overlap"):
            overlap, _, upload = given["overlap"].partition(":")
            options |= {"overlap": overlap, "replaces": int(upload) if upload else None}
        return options

    def _ask_about_columns(self) -> None:
        targets = [(name, column.label) for name, column in self.known.items()]
        doubted = {
            p["column"] for p in self.report.get("errors", []) if p["code"] == "ambiguous-adipose"
        }
        for index, column in enumerate(self.report.get("columns", [])):
            name, header = f"column_{index}", column["header"]
            if header in doubted:
                field = self._ask(name, f"In “{header}”, Y means", _ADIPOSE, spelt_out=True)
                field.field.required = True
            elif header in self.report.get("filters", {}):
                field = self._ask_which_rows(name, header, targets)
            else:
                choices = with_blank(targets, "Ignore this column")
                self.columns.append(
                    (column, field := self._choice(name, header, choices, column["column"]))
                )
            self._mapped.append((column, field))

    def _ask_which_rows(
        self, name: str, header: str, targets: list[tuple[str, str]]
    ) -> forms.BoundField:
        values = [
            (_ONLY + text, f"Only “{text or 'blank'}” ({counted(rows, 'row')})")
            for text, rows in self.report["filters"][header]
        ]
        choices = [
            ("", "Choose…"),
            *values,
            (_IGNORE, "All: ignore this column"),
            ("All: read it as", targets),
        ]
        taken = self.upload.reading.get("only", {}).get(header_key(header), [])
        return self._ask(
            name,
            f"Rows to take, by “{header}”",
            choices,
            _ONLY + taken[0] if len(taken) == 1 else "",
        )

    def _ask_about_codes(self) -> None:
        unknown, taught = self.report.get("unknown_codes", {}), self.report.get("taught_codes", {})
        for name in unknown | taught:
            column = self.known[name]
            choices = [("", "Choose…"), ("?", "Unknown"), *((c, c) for c in column.choices)]
            meanings = {text: code or "?" for text, code in taught.get(name, {}).items()}
            for text, meaning in (meanings | dict.fromkeys(unknown.get(name, ()), "")).items():
                label = f"{column.label.split(' (')[0]}: “{text.upper()}” means"
                field = self._choice(f"code_{len(self.codes)}", label, choices, meaning)
                self.codes.append((name, text, field))

    def _ask_about_reading(self) -> None:
        has_day_or_month_first = any(
            column["column"] == "date" and re.match(r"\d\d?[-/.]\d", column["sample"])
            for column, _ in self.columns
        )
        asked = self.asked | ({"ambiguous-date"} if has_day_or_month_first else set())
        sheets = [(name, name) for name in self.report.get("worksheets", [])]
        units = [("mm", "mm"), ("cm", "cm")]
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
                with_blank(units, _WORK_IT_OUT),
                {"ambiguous-unit", "assumed-unit"},
            ),
            ("encoding", "Text encoding", _ENCODINGS, {"assumed-encoding"}),
            (
                "sheet",
                "Worksheet",
                with_blank(sheets, _WORK_IT_OUT),
                {"which-sheet", "ignored-sheets"},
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
        is_missing = self.asked & {"unknown-period", "unknown-reach"}
        if is_biologist and (options.get("create") or is_missing) and not options.get("rereads"):
            self._offer("create", "Create the missing periods and reaches", options.get("create"))
        if options.get("hold") or self.report.get("can_hold"):
            self._offer(
                "hold", "Import the good rows, and hold the rest for review", options.get("hold")
            )
        if is_biologist and (options.get("by_biologist") or NEEDS_BIOLOGIST in self.asked):
            label = "Allow it to remove or overwrite other people's records"
            self._offer("by_biologist", label, options.get("by_biologist"))

    def _offer(self, name: str, label: str, initial: bool | None) -> None:
        self.fields[name] = forms.BooleanField(label=label, required=False, initial=initial)
        self.questions.append(self[name])

    def _ask(
        self, name: str, label: str, choices: Any, initial: str = "", spelt_out: bool = False
    ) -> forms.BoundField:
        self.questions.append(self._choice(name, label, choices, initial, spelt_out))
        return self[name]

    def _choice(
        self, name: str, label: str, choices: Any, initial: str = "", spelt_out: bool = False
    ) -> forms.BoundField:
        widget = forms.RadioSelect if spelt_out else forms.Select
        self.fields[name] = forms.ChoiceField(
            label=label, choices=choices, required=False, initial=initial, widget=widget
        )
        return self[name]


def _with_total(answer: dict[str, Any]) -> str:
    if answer["total"] is None:
        return f"{answer['label']}. There would be more to settle"
    return f"{answer['label']}. Season's total: {answer['total']:,.10g}"


def _answer_value(overlap: str, upload: int | None) -> str:
    return f"{overlap}:{upload}" if upload else overlap
