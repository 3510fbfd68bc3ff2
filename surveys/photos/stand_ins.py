"""Some records from a device are stored under an ID that the device never learns."""

from uuid import UUID

from surveys.carcasses.placement import PeriodPlacement
from surveys.carcasses.reading import read_entry
from surveys.models import Outcome, Submission
from surveys.sheets.entries import NONE_FOUND
from surveys.sheets.own_values import without_own
from surveys.sheets.problems import InputError


def row_for(submission: Submission) -> UUID | None:
    """The survey of a record that has no fish."""
    if submission.outcome != Outcome.SAVED:
        return None
    try:
        entry = read_entry(without_own(submission.fields))
    except InputError:
        return None
    if entry.action != NONE_FOUND:
        return None
    for placed in PeriodPlacement(submission.season).place([entry]):
        period, date, reach, crew = placed.place
        surveys = submission.season.survey_set.filter(
            period__number=period or 0, date=date, reach__code=reach or None, crew=crew
        )
        return surveys.values_list("uuid", flat=True).first()
    return None
