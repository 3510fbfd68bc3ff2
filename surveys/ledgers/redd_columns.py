"""What a visit may say of a redd: its status, size, depth and substrate, and the flow it needs."""

from surveys.models.redds import MOST_CFS, MOST_DEPTH_METRES, MOST_REDD_METRES
from surveys.sheets.columns import Column, codes
from surveys.sheets.dates import parse_date
from surveys.sheets.values import UNKNOWN, amount, between, words

MISSING = UNKNOWN | {
    f"{minus}{nines}{decimals}"
    for minus in ("-", "\u2212")
    for nines in ("999", "9999", "9,999", "99999")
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

DETAILS = (
    Column("status", "Status", codes=_STATUSES, unknown=MISSING),
    Column("length_m", "Length (m)", between(0, MOST_REDD_METRES), unknown=MISSING),
    Column("width_m", "Width (m)", between(0, MOST_REDD_METRES), unknown=MISSING),
    Column("depth_m", "Water depth (m)", between(0, MOST_DEPTH_METRES), unknown=MISSING),
    Column("substrate", "Substrate", words(80), unknown=MISSING),
    Column("dewatered", "Dewatered", codes=_DEWATERED, unknown=MISSING),
    Column("superimposed", "Superimposed", codes=_SUPERIMPOSED, unknown=MISSING),
    Column("dewater_flow_cfs", "Dewatering flow (cfs)", amount(0, MOST_CFS), unknown=MISSING),
    Column("emergence_date", "Emergence (your own estimate)", parse_date, unknown=MISSING),
)
NAMES = tuple(column.name for column in DETAILS)
