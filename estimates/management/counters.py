"""`estimate --passage`: a counter's total from its files."""

from dataclasses import replace
from typing import Any

from django.core.management import CommandError

from estimates.management import flags, sheets
from estimates.methods.notices import Notice
from estimates.methods.options import no_progress
from estimates.river import counted
from estimates.settings import RunSettings
from surveys.ledgers.kinds import LEDGERS
from surveys.management import reading
from surveys.sheets.columns import Reading

FLAGS, add_flags = flags.COUNTER_FLAGS, flags.add_counter_flags  # their released addresses
_ORIGINS = {None: "all", "yes": "clipped", "no": "unclipped"}


def estimate(settings: RunSettings, options: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    subset = settings.subset
    days = {"start": subset.start_date, "end": subset.end_date}
    rest = replace(subset, start_date=None, end_date=None, ad_clip=None)
    if not replace(settings, subset=rest).is_unchosen:
        raise CommandError("Of the methods and subsets, a counter takes only dates and --ad-clip.")
    if subset.ad_clip not in _ORIGINS:
        raise CommandError("For a counter, --ad-clip is yes or no.")
    chosen = {name: options[name] for name in flags.COUNTER_SETTINGS if options[name]}
    chosen |= {name: day.isoformat() for name, day in days.items() if day}
    frozen: dict[str, Any] = {"settings": chosen | {"origin": _ORIGINS[subset.ad_clip]}}
    answers = reading.from_flags(options, LEDGERS["passage"].layout)
    notices: list[Notice] = []
    for kind, name in {"passage": options["passage"], "counter-trials": options["trials"]}.items():
        if name:
            own = answers if kind == "passage" else Reading(date_order=answers.date_order)
            frozen[kind] = counted.pack(sheets.read_rows(LEDGERS[kind], name, own, notices))
    if name := options["other_years"]:
        # --only may be what picks this year out of a file of many.
        alike = reading.from_flags(options | {"only": []}, LEDGERS["passage"].layout)
        frozen["other-years"] = counted.pack(sheets.read_rows(LEDGERS["passage"], name, alike, []))
    result = counted.estimate_passage(frozen, settings.options, no_progress)
    result = replace(result, warnings=(*notices, *result.warnings))
    return counted.passage_label(result), result.to_dict()
