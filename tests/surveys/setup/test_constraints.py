"""The database refuses what the checks would, for anything that gets round them."""

import pytest
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError

from surveys.models import Carcass, Encounter, Flag, Reach, Season, Survey, SurveyPeriod, Tally
from tests.surveys.office import SAMPLE, tagged

FORBIDDEN = [
    (Carcass, {"tag_key": "412"}),
    (Carcass, {"tag": ""}),
    (Carcass, {"sex": "X"}),
    (Carcass, {"fork_length_mm": 0}),
    (Carcass, {"fork_length_mm": 2001}),
    (Encounter, {"action": "tagged"}),
    (Encounter, {"action": "lost"}),
    (Encounter, {"latitude": 91}),
    (Tally, {"count": 0}),
    (Tally, {"action": "recaptured"}),
    (Survey, {"water_temp_c": 55}),
    (SurveyPeriod, {"number": 1}),
    (SurveyPeriod, {"sampling_rate": 0.5}),
    (SurveyPeriod, {"end_date": "2020-01-01"}),
    (Reach, {"code": "R1"}),
    (Season, {"year": 25}),
    (Flag, {"status": "accepted"}),
]


def refused(act, error):
    try:
        with transaction.atomic():
            act()
    except error:
        return True
    return False


def test_impossible_values_and_twins_cannot_be_stored(desk):
    desk.upload(SAMPLE)
    desk.load(tagged("413", 6))
    stored = [
        (model, values)
        for model, values in FORBIDDEN
        if not refused(lambda m=model, v=values: m.objects.update(**v), IntegrityError)
    ]
    assert stored == []


def test_a_survey_with_no_reach_or_date_is_still_one_of_a_kind(season):
    survey = {"season": season, "period": season.periods.first()}
    Survey.objects.create(**survey)
    with pytest.raises(IntegrityError):
        Survey.objects.create(**survey)


def test_nothing_that_records_rest_on_can_be_deleted(desk, biologist):
    desk.upload(SAMPLE)
    sighting = Encounter.objects.first()
    survey = sighting.survey
    parents = [sighting.carcass, sighting.upload, survey, survey.period, survey.reach, desk.season]
    assert all(refused(each.delete, ProtectedError) for each in [*parents, biologist])


def test_an_import_and_its_undo_both_leave_history(desk):
    desk.undo(desk.upload(SAMPLE))
    history = Tally.history.order_by("history_id")
    assert list(history.values_list("history_type", "history_user__username", "count")) == [
        ("+", "biologist", 37),
        ("-", "biologist", 37),
    ]
