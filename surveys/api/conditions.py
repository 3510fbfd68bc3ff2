"""A record that corrects its survey's conditions. An ordinary one only fills their blanks."""

from collections.abc import Mapping
from uuid import UUID

from surveys.carcasses import editing
from surveys.carcasses.reading import read_entry
from surveys.changes.writing import holding
from surveys.devices import moving, submissions
from surveys.devices.keeper import sheet_fields
from surveys.devices.submissions import Receipt
from surveys.forms.records import SurveyForm
from surveys.models import Outcome, Season, Survey, User
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.problems import InputError, Problem, refusal

# A record's comment is its own, and not the survey's.
_CORRECTABLE = [name for name in SurveyForm.Meta.fields if name != "comment"]


def submit_correction(
    season: Season,
    uuid: UUID,
    fields: Mapping[str, object],
    corrects: object,
    user: User,
    revision: int = 0,
) -> Receipt:
    """`corrects` gives, by column, the value that the sender is replacing.

    A condition changes only if the survey still has that value. So a resend is harmless, and
    someone else's later edit is kept, with a warning.
    """
    try:
        old = _replaced_values(fields, corrects)
        with holding(season):
            receipt = submissions.submit(season, uuid, fields, user, revision)
            is_latest = season.submissions.filter(uuid=uuid, revision=revision).exists()
            survey = None
            if is_latest and receipt.outcome == Outcome.SAVED:
                survey = moving.survey_of(season, read_entry(sheet_fields(fields)))
            kept = _correct(survey, old, _values(fields, old), user) if survey else []
    except InputError as error:
        return Receipt(submissions.REFUSED, [problem.to_dict() for problem in error.problems])
    return Receipt(receipt.outcome, [*receipt.problems, *(problem.to_dict() for problem in kept)])


def _replaced_values(fields: Mapping[str, object], corrects: object) -> dict[str, object]:
    if not isinstance(corrects, dict) or not corrects.keys() <= fields.keys() & set(_CORRECTABLE):
        message = f"Name only conditions that the record gives: {', '.join(_CORRECTABLE)}."
        raise refusal("bad-value", message, column="corrects")
    return _values({**fields, **corrects}, corrects)


def _values(fields: Mapping[str, object], names: Mapping[str, object]) -> dict[str, object]:
    """The named conditions as they would be stored, with None for a blank."""
    conditions = read_entry(sheet_fields(fields)).conditions or {}
    return {name: conditions.get(name) for name in names}


def _correct(
    survey: Survey, old: Mapping[str, object], new: Mapping[str, object], user: User
) -> list[Problem]:
    """Returns a warning for each condition that was kept as it is."""
    stored = {name: None if (value := getattr(survey, name)) == "" else value for name in new}
    differing = [name for name in new if stored[name] != new[name]]
    replaced = [name for name in differing if stored[name] == old[name]]
    for name in replaced:
        blank = None if Survey._meta.get_field(name).null else ""
        setattr(survey, name, blank if new[name] is None else new[name])
    if replaced:
        editing.save_survey(survey, survey.version, user)
    return [_kept(name, stored[name]) for name in differing if name not in replaced]


def _kept(name: str, stored: object) -> Problem:
    shown = f"{stored:.10g}" if isinstance(stored, float) else stored or "blank"
    message = (
        f"{CARCASS_SHEET.by_name[name].label} is {shown} from another entry, which is kept. "
        "Change it on the survey's page."
    )
    return Problem("other-conditions", message, column=name)
