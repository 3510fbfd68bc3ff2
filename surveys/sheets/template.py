"""An empty carcass sheet as a workbook, with drop-downs."""

import io
from collections.abc import Sequence
from datetime import date

import xlsxwriter

from surveys.sheets.carcass_columns import CARCASS_SHEET, SHEET_COLUMNS
from surveys.sheets.traits import TRAITS

LISTS = "Lists"  # the hidden sheet that feeds the drop-downs
_ROWS = 5000
_TEXT = {"tag", "reach", *(name for name, t in TRAITS.items() if not (t.choices or t.is_number))}
_HELP = {
    "date": "Like 2025-10-14.",
    "period": "Leave it blank to take it from the date.",
    "tag": "The disc tag. Leave it blank for an untagged chop.",
    "action": "A recapture that you chop is “chopped”. “no fish” records a reach with none.",
    "count": "For a tally of untagged chops.",
    "ad_clip": "“yes” means that the adipose fin was clipped off.",
}


def template_workbook(reaches: Sequence[str], periods: Sequence[int], length_unit: str) -> bytes:
    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, {"in_memory": True})
    sheet, lists = book.add_worksheet("Carcasses"), book.add_worksheet(LISTS)
    lists.hide()
    names = [
        f"fork_length_{length_unit}" if name == "fork_length_mm" else name for name in SHEET_COLUMNS
    ]
    choices: dict[str, Sequence[object]] = {
        name: CARCASS_SHEET.by_name[name].choices for name in names
    }
    choices |= {
        "reach": reaches,
        "period": periods,
        "action": ["tagged", "recaptured", "chopped", "no fish"],
    }
    heading = book.add_format({"bold": True, "bg_color": "#12404d", "font_color": "white"})
    text, day = book.add_format({"num_format": "@"}), book.add_format({"num_format": "yyyy-mm-dd"})
    for column, name in enumerate(names):
        # As text, 0412 keeps its zero.
        sheet.set_column(
            column,
            column,
            max(len(name) + 3, 12),
            text if name in _TEXT else day if name == "date" else None,
        )
        sheet.write_string(0, column, name, heading)
        rule: dict[str, object] = {"validate": "any"}
        if name == "date":
            rule = {"validate": "date", "criteria": ">", "value": date(1950, 1, 1)}
        elif options := choices[name]:
            for row, option in enumerate(options):
                lists.write_string(row, column, str(option))
            source = xlsxwriter.utility.xl_range_abs(0, column, len(options) - 1, column)
            rule = {"validate": "list", "source": f"={LISTS}!{source}"}
        if name in _HELP or len(rule) > 1:
            sheet.data_validation(
                1, column, _ROWS, column, rule | {"input_message": _HELP.get(name, "")}
            )
    sheet.freeze_panes(1, 0)
    book.close()
    return output.getvalue()
