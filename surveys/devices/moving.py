"""What becomes of the survey that a record has been moved out of.

An empty survey says “surveyed, none found”, so it goes with its last record, unless someone else
says that it took place. Its conditions go to the survey that the records went to.
"""

from collections.abc import Iterator
from typing import NamedTuple

from surveys.carcasses import editing, flags
from surveys.carcasses.placement import PeriodPlacement
from surveys.carcasses.reading import read_entry
from surveys.changes.journal import Journal
from surveys.devices.keeper import Fields, sheet_fields, shown
from surveys.models import Outcome, Season, Submission, Survey
from surveys.models.review import CARCASS_KIND
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.entries import NONE_FOUND, Entry
from surveys.sheets.problems import Problem

_CONDITIONS = (
    "recorder", "start_time", "end_time", "weather", "flow_cfs", "water_temp_c", "secchi_m", "comment",
)  # fmt: skip


class Move(NamedTuple):
    submission: Submission
    left: Survey | None  # as it was before the move, which may have removed it
    entered: Survey | None
    journal: Journal


def survey_of(season: Season, entry: Entry) -> Survey | None:
    """None where a biologist has since removed it."""
    for placed in PeriodPlacement(season).place([entry]):
        place = placed.place
        surveys = season.survey_set.filter(
            period__number=place.period or 0, date=place.date, crew=place.crew
        )
        if place.reach:
            return surveys.filter(reach__code=place.reach).first()
        return surveys.filter(reach=None).first()
    return None


def is_bare_survey(submission: Submission) -> bool:
    """Whether it is a stored record that says only that a survey took place."""
    was_saved = submission.outcome == Outcome.SAVED and not submission.resolved_by_id
    if not (was_saved and submission.fields and submission.kind == CARCASS_KIND):
        return False
    return read_entry(sheet_fields(submission.fields)).action == NONE_FOUND


def clear_up(move: Move, moved_conditions: Fields) -> list[Problem]:
    """`moved_conditions` are those that the record itself gave. Returns what to tell the crew."""
    left, entered = move.left, move.entered
    if left is None or entered is None or left == entered:
        return []
    if left.encounter_set.exists() or left.tally_set.exists():
        _take_conditions_away(move, left, moved_conditions)
        return []
    is_stored = Survey.objects.filter(pk=left.pk).exists()
    is_in_a_sheet = _is_empty_in_a_sheet(left)
    if is_in_a_sheet or any(_others_who_surveyed(move, left)):
        if not is_stored:
            move.journal.save(left)
            flags.refresh_season(left.season, move.journal)
        _take_conditions_away(move, left, moved_conditions)
        message = f"A sheet has the survey of {left} too, so it stays. A biologist can remove it."
        return [Problem("survey-stays", message)] if is_in_a_sheet else []
    if not is_stored:
        return []
    warnings = _carry_conditions(move, left, entered)
    assert move.journal.user is not None
    editing.remove_survey(left, move.journal.user, move.journal.reason)
    return warnings


def _is_empty_in_a_sheet(survey: Survey) -> bool:
    uploads = survey.season.upload_set.filter(imported_at__isnull=False, undone_at=None)
    declared = uploads.values_list("journal__empty_surveys", flat=True)
    return any(survey.pk in (pks or ()) for pks in declared)


def _others_who_surveyed(move: Move, survey: Survey) -> Iterator[Entry]:
    """The bare surveys that devices have sent for this one, besides the record that is moving."""
    others = survey.season.submissions.exclude(uuid=move.submission.uuid)
    for submission in others.exclude(fields__has_any_keys=["tag", "fork_length_mm"]):
        if submission.fields.get("action") == "chopped" or not is_bare_survey(submission):
            continue
        entry = read_entry(sheet_fields(submission.fields))
        if entry.place.date == survey.date and _is_in(entry, survey):
            yield entry


def _is_in(entry: Entry, survey: Survey) -> bool:
    where = (survey.period.number, survey.date, survey.reach.code if survey.reach else "")
    placed = PeriodPlacement(survey.season).place([entry])
    return any(
        each.place.spot == where and each.place.crew.casefold() == survey.crew.casefold()
        for each in placed
    )


def _take_conditions_away(move: Move, survey: Survey, given: Fields) -> None:
    """The survey stays, without the values that only the moved record gave it."""
    names = [
        name
        for name in _CONDITIONS
        if name in given and getattr(survey, name) == given[name]
        if _last_set_by(survey, name) == [move.submission.user_id]
    ]
    rows = (survey.encounter_set, survey.tally_set)
    if not names or any(each.exclude(upload=None).exists() for each in rows):
        return  # a sheet may have given the same values
    for entry in _others_who_surveyed(move, survey):
        names = [name for name in names if (entry.conditions or {}).get(name) != given[name]]
    blanks = {name: None if Survey._meta.get_field(name).null else "" for name in names}
    _change(move, survey, blanks)


def _carry_conditions(move: Move, left: Survey, entered: Survey) -> list[Problem]:
    """Someone's edit of the old survey outranks what the moved records have given the new one."""
    mover, carried, warnings = [move.submission.user_id], {}, []
    for name in _CONDITIONS:
        if (value := getattr(left, name)) in (None, "", getattr(entered, name)):
            continue
        was_edited, setter = _last_set_by(left, name) != mover, _last_set_by(entered, name)
        if not setter or (was_edited and setter == mover):
            carried[name] = value
        elif was_edited:
            message = (
                f"{CARCASS_SHEET.by_name[name].label} is {shown(getattr(entered, name))} in this "
                f"survey, which is kept. The one that it was moved from had {shown(value)}."
            )
            warnings.append(Problem("other-conditions", message, column=name))
    _change(move, entered, carried)
    return warnings


def _change(move: Move, survey: Survey, values: Fields) -> None:
    if values:
        survey.refresh_from_db()
        vars(survey).update(values, proofed_at=None, proofed_by_id=None)
        move.journal.save(survey)


def _last_set_by(survey: Survey, name: str) -> list[int | None]:
    """The user who last changed a condition, in a list that is empty if it was never given."""
    who, before = [], None
    for value, user in survey.history.order_by("history_id").values_list(name, "history_user"):
        if (value := None if value == "" else value) != before:
            who, before = [user], value
    return who
