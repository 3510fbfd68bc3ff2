"""The record that an ID stands for. A device's record may be stored under an ID that it never learns."""

from typing import NamedTuple
from uuid import UUID

from surveys.devices import moving, submissions
from surveys.models import Outcome, Season, Submission
from surveys.photos import subjects


class Target(NamedTuple):
    sent_for: UUID
    record: UUID
    description: str = ""
    is_stored: bool = False
    was_undone: bool = False


def target_of(season: Season, uuid: UUID) -> Target:
    submission = season.submissions.filter(uuid=uuid).first()
    if subject := subjects.find(season, _row_for(submission) if submission else uuid):
        return Target(uuid, subject.uuid, subject.description, is_stored=True)
    if submission is None:
        return Target(uuid, uuid)
    was_undone = submission.outcome == Outcome.WITHDRAWN
    return Target(uuid, _row_for(submission), subjects.as_sent(submission), was_undone=was_undone)


def _row_for(submission: Submission) -> UUID:
    if moving.is_bare_survey(submission):
        survey = moving.survey_of(submission.season, submissions.held_entry(submission))
        return survey.uuid if survey else submission.uuid
    return submission.uuid if submission.last_stored is None else submission.row_uuid
