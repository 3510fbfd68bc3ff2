"""What a visit may say of a redd: its status, size, depth and substrate, and the flow it needs."""

from contextlib import suppress
from dataclasses import replace

from surveys.intake.kind import Values
from surveys.models.redds import LEAST_DEPTH_METRES, MOST_CFS, MOST_DEPTH_METRES, MOST_REDD_METRES
from surveys.sheets.columns import Column, codes
from surveys.sheets.dates import parse_date
from surveys.sheets.values import UNKNOWN, amount, between, words
from surveys.unit_factors import CFS_PER_CUBIC_METRE_A_SECOND, METRES_PER_FOOT, MM_PER_INCH

MISSING = UNKNOWN | {
    f"{minus}{nines}{decimals}"
    for minus in ("-", "\u2212")
    for nines in ("99", "999", "9999", "9,999", "99999")
    for decimals in ("", ".0", ".00")
}

_STATUSES = codes(
    **{
        "new": "new redd|n",
        "still visible": (
            "sv|visible|still_visible|old|old redd|previous|previous redd|existing|revisit"
            "|previous redd, still visible|previous redd still visible"
        ),
        "no longer visible": (
            "nv|nlv|not visible|not_visible|no_longer_visible|gone|previous redd, not visible"
            "|previous redd not visible|previous redd, no longer visible"
        ),
        "combined": "combined visible redds|combined redd|combined redds|merged",
        "ok": "okay",
        "emerged": "fry emerged",
        "dewatered": "de-watered|dry",
        "test dig": "test|test redd|test_dig|td|false redd|false dig|practice dig|not a redd",
    }
)
_NO, _PARTLY, _YES = "n|false|none", "partial|partially|part", "y|true|all|full|fully|complete"
_DEWATERED = codes(
    no=f"{_NO}|not dewatered|wet",
    partly=f"{_PARTLY}|partly dewatered|partially dewatered|top only",
    yes=f"{_YES}|dewatered|dry|fully dewatered|completely dewatered|totally dewatered",
)
_SUPERIMPOSED = codes(
    no=f"{_NO}|not superimposed",
    partly=f"{_PARTLY}|partly superimposed|partially superimposed",
    yes=f"{_YES}|superimposed",
)

_STORED_LENGTHS = {  # each with its label, the most that is possible, and the most that is likely
    "length": ("Length", MOST_REDD_METRES, 20),
    "width": ("Width", MOST_REDD_METRES, 15),
    "depth": ("Depth", MOST_DEPTH_METRES, 10),
}
_METRES_IN = {"cm": 0.01, "ft": METRES_PER_FOOT, "in": MM_PER_INCH / 1000}


def _with_percentages(words_for: dict[str, str]) -> dict[str, str]:
    """WDFW gives the percentage of a redd. A bare 1 means yes far more often than 1%."""
    shares = {n: "no" if n == 0 else "yes" if n == 100 else "partly" for n in range(101)}
    spelt = {f"{n}{end}": code for n, code in shares.items() for end in ("", ".0", "%", " %")}
    return words_for | spelt | {"1": "yes", "1.0": "yes"}


def _length(measure: str, unit: str) -> Column:
    label, possible, likely = _STORED_LENGTHS[measure]
    metres = _METRES_IN.get(unit, 1)
    least = LEAST_DEPTH_METRES if measure == "depth" else 0
    parse = between(int(least / metres), int(possible / metres))

    def doubt(text: str) -> tuple[str, str] | None:
        with suppress(ValueError):
            if parse(text) * metres > likely:
                return (
                    "large-redd",
                    f"{text} {unit} is a great {measure} for a redd. Is it in {unit}?",
                )
        return None

    return _detail(Column(f"{measure}_{unit}", f"{label} ({unit})", parse, doubt=doubt))


def _detail(column: Column) -> Column:
    return replace(column, unknown=MISSING, is_detail=True)


DETAILS = (
    _detail(Column("status", "Status", codes=_STATUSES)),
    *(_length(measure, "m") for measure in _STORED_LENGTHS),
    _detail(Column("substrate", "Substrate", words(80))),
    _detail(Column("dewatered", "Dewatered", codes=_with_percentages(_DEWATERED))),
    _detail(Column("superimposed", "Superimposed", codes=_with_percentages(_SUPERIMPOSED))),
    _detail(Column("dewater_flow_cfs", "Dewatering flow (cfs)", amount(0, MOST_CFS))),
    _detail(Column("emergence_date", "Emergence (your own estimate)", parse_date)),
)
NAMES = tuple(column.name for column in DETAILS)

SHEET_COLUMNS = (
    *(_length(measure, unit) for measure in _STORED_LENGTHS for unit in _METRES_IN),
    _detail(Column("dewater_flow_cms", "Dewatering flow (m³/s)", between(0, 28_000))),
)
# For each of those, the column that it is stored in, and what it is multiplied by.
IN_OTHER_UNITS = {"dewater_flow_cms": ("dewater_flow_cfs", CFS_PER_CUBIC_METRE_A_SECOND)} | {
    f"{measure}_{unit}": (f"{measure}_m", metres)
    for measure in _STORED_LENGTHS
    for unit, metres in _METRES_IN.items()
}


def in_stored_units(values: Values) -> Values:
    converted = {
        stored: round(values[name] * factor, 4)
        for name, (stored, factor) in IN_OTHER_UNITS.items()
        if name in values
    }
    return converted | values
