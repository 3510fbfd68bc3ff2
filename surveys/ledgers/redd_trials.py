"""Observer trials: redds reported in a reach whose visible redds were known."""

from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Ledger, Values
from surveys.ledgers.redd_columns import MISSING
from surveys.models import ReddTrial
from surveys.sheets.columns import Column, name_column
from surveys.sheets.dates import parse_date
from surveys.sheets.problems import refusal
from surveys.sheets.values import place_name, whole

# What each count is the sum of, where a sheet gives its parts.
_PARTS = {"visible": ("correct", "omitted"), "reported": ("correct", "false_redds")}


def _redds(name: str, label: str, aliases: str) -> Column:
    return Column(name, label, whole(0, 1_000_000), aliases, unknown=MISSING)


class ReddTrials(Ledger):
    kind = "redd-trials"
    label = "Observer trials"
    group = "Redds"
    intro = (
        "One row for each observer's count of a reach whose visible redds were known. Trials may be "
        "of another year or stream. A step under Estimate corrects the season's redds by their net error."
    )
    model = ReddTrial
    columns = (
        Column("trial_date", "Date", parse_date, "date surveydate"),
        name_column("trial_stream", "Stream", place_name, "stream river creek"),
        name_column("trial_reach", "Reach", place_name, c.REACH.aliases + " reach reachname"),
        c.OBSERVER,
        _redds(
            "visible",
            "Redds visible",
            "visibleredds reddsvisible true trueredds truecount known knownredds actual actualredds",
        ),
        _redds(
            "reported",
            "Redds reported (with any false ones)",
            "totalfeatures reportedredds reddsreported counted reddscounted countedredds observed "
            "observedredds reddsobserved observercount",
        ),
        c.COMMENT,
    )
    sheet_columns = (
        _redds("correct", "Redds found", "correctredds correctid found foundredds reddsfound"),
        _redds("omitted", "Redds missed", "omittedredds missed missedredds omissions"),
        _redds("false_redds", "False redds", "false falseid falseids falsepositives"),
    )
    needs = ("visible", "reported")
    required = (("visible", "omitted"), ("reported", "false_redds"))
    key = ("trial_date", "trial_stream", "trial_reach", "observer")
    unique = False  # two observers may report just the same
    total_of, total_label = "visible", "Redds visible in the trials"
    amounts = ("visible", "reported")
    belongs_by = ()

    def tidy(self, values: Values) -> list[Values]:
        values = _with_redds_found(values)
        sums = {
            name: values[first] + values[second]
            for name, (first, second) in _PARTS.items()
            if first in values and second in values
        }
        for name, total in sums.items():
            if values.get(name, total) != total:
                parts = " and ".join(self.title(part).lower() for part in _PARTS[name])
                message = f"The {parts} come to {total}, and not {values[name]}."
                raise refusal("bad-value", message, column=name)
        return [values | sums]


def _with_redds_found(values: Values) -> Values:
    """Those that were visible and not missed, where a sheet has no column for them."""
    if "correct" in values or not {"visible", "omitted"} <= values.keys():
        return values
    if values["omitted"] > values["visible"]:
        message = (
            f"{values['omitted']} redds were missed, but only {values['visible']} were visible."
        )
        raise refusal("bad-value", message, column="omitted")
    return values | {"correct": values["visible"] - values["omitted"]}
