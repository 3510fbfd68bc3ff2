"""`estimate --passage`: a counter's total from its files."""

from dataclasses import replace
from typing import Any

from django.core.management import CommandError, CommandParser

from estimates.methods.notices import Notice
from estimates.methods.options import no_progress
from estimates.methods.passage.records import FILLS, PART_DAYS
from estimates.river import counted
from estimates.settings import RunSettings
from surveys.intake.records import read_records
from surveys.intake.rows import shape_rows
from surveys.ledgers.base import Values
from surveys.ledgers.kinds import LEDGERS
from surveys.management import base, reading
from surveys.sheets.columns import Reading
from surveys.sheets.problems import InputError, one_for_each_habit

_SETTINGS = ("fill", "part_days", "species", "run")
FLAGS = (
    "trials",
    "other_years",
    *_SETTINGS,
    "map",
    "code",
    "date_order",
    "encoding",
    "sheet",
    "only",
    "bare_totals",
)
_ORIGINS = {None: "all", "yes": "clipped", "no": "unclipped"}


def add_flags(parser: CommandParser) -> None:
    add = parser.add_argument_group("counter").add_argument
    add("--trials", metavar="FILE", help="validation trials: device_count,true_count")
    add(
        "--other-years",
        metavar="FILE",
        help="the stream's other years, in the same form, to help fill long outages",
    )
    add("--fill", choices=FILLS, help="how outages are filled; default: spline")
    add("--part-days", choices=PART_DAYS, help="default: expand")
    add("--species", help="default: chinook")
    add("--run", help="only fish marked as of this run")
    reading.add_flags(parser, "reading a counter's file")


def estimate(settings: RunSettings, options: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    subset = settings.subset
    days = {"start": subset.start_date, "end": subset.end_date}
    rest = replace(subset, start_date=None, end_date=None, ad_clip=None)
    if not replace(settings, subset=rest).is_unchosen:
        raise CommandError("Of the methods and subsets, a counter takes only dates and --ad-clip.")
    if subset.ad_clip not in _ORIGINS:
        raise CommandError("For a counter, --ad-clip is yes or no.")
    chosen = {name: options[name] for name in _SETTINGS if options[name]}
    chosen |= {name: day.isoformat() for name, day in days.items() if day}
    frozen: dict[str, Any] = {"settings": chosen | {"origin": _ORIGINS[subset.ad_clip]}}
    answers = reading.from_flags(options, LEDGERS["passage"].layout)
    notices: list[Notice] = []
    for kind, name in {"passage": options["passage"], "counter-trials": options["trials"]}.items():
        if name:
            own = answers if kind == "passage" else Reading(date_order=answers.date_order)
            frozen[kind] = counted.pack(_read_rows(kind, name, own, notices))
    if name := options["other_years"]:
        # --only may be what picks this year out of a file of many.
        alike = reading.from_flags(options | {"only": []}, LEDGERS["passage"].layout)
        frozen["other-years"] = counted.pack(_read_rows("passage", name, alike, []))
    result = counted.estimate_passage(frozen, settings.options, no_progress)
    result = replace(result, warnings=(*notices, *result.warnings))
    return counted.passage_label(result), result.to_dict()


def _read_rows(kind: str, name: str, answers: Reading, notices: list[Notice]) -> list[Values]:
    file, ledger = base.read_file(name), LEDGERS[kind]
    try:
        sheet = ledger.open(file.content, answers)
        lines = read_records(ledger, sheet, shape_rows(ledger, sheet), file.name)
        if sheet.errors:
            raise InputError(*sheet.errors)
    except InputError as error:
        raise CommandError(reading.explain(error.within(file.name).problems)) from None
    notices += [
        Notice(problem.code, str(problem), "") for problem in one_for_each_habit(sheet.warnings)
    ]
    if sheet.ignored:
        message = f"These columns of {file.name} were ignored: {', '.join(sheet.ignored)}."
        notices.append(
            Notice("ignored-columns", message, "Use --map if one of them matters.", "note")
        )
    return [line.values for line in lines]
