"""Poor surveys in a row, and at either end of the season."""

import numpy as np
import pytest

from estimates.methods.carcasses import Carcasses
from estimates.methods.first_survey import doubt_about_first_survey
from estimates.methods.simulate import Scenario, expected_season
from estimates.methods.spells import poor_spells, poor_survey_notices
from estimates.methods.storms import recaptures_against
from tests.estimates.methods.seasons import CONSTANT, hard, notices, run, with_nothing_in

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize(
    ("design", "changes", "periods"),
    [
        ("storms-3", {}, [6, 7, 8]),
        ("storms-3", {"storm": 5, "storm_weeks": 4}, [5, 6, 7, 8]),
        ("storms-3", {"storm": 5, "washout": 0, "storm_capture": 0.1}, [5, 6, 7]),
        ("late-storm-last", {}, [13]),
        ("late-storm-last", {"storm": 12, "storm_weeks": 2}, [12, 13]),
        ("ideal", {}, []),
        ("decay", {}, []),
    ],
)
def test_each_survey_of_a_spell_is_found(design, changes, periods):
    data = hard(design, **changes)
    assert data.schedule.numbers[poor_spells(data)].tolist() == periods


def test_a_lull_between_two_runs_is_no_spell():
    early, late = (expected_season(Scenario(peak=peak, spread=0.06)) for peak in (0.2, 0.7))
    histories = np.vstack([early.histories, late.histories])
    both = Carcasses.build(histories, counts=np.append(early.counts, late.counts))
    assert not poor_spells(both).any()


def test_a_spell_is_not_read_as_a_pause_in_the_run():
    results = [run("smooth", hard("storms-3", seed, storm=5), replicates=100) for seed in range(12)]
    assert np.mean([each.estimate for each in results]) == pytest.approx(2000, rel=0.08)
    assert sum(each.lower < 2000 < each.upper for each in results) >= 9
    for result in results:
        assert [row.change > 0 for row in result.what_if] == [False, False, True]


def test_the_warning_names_every_period_and_asks_for_flow_only_where_there_is_none():
    unread, read = (hard("storms-3", with_flow=given) for given in (False, True))
    notice = notices(run("smooth", unread))["poor-survey"]
    assert "periods 6, 7 and 8" in notice.message
    assert "flow" in notice.remedy
    assert "flow" not in notices(run("smooth", read))["poor-survey"].remedy
    assert "does not allow" in notices(run("cjs", unread, **CONSTANT))["poor-survey"].message


def test_a_storm_on_the_last_survey_is_named():
    message = notices(run("smooth", hard("late-storm-last")))["poor-survey"].message
    assert "period 13" in message
    assert "No later survey" in message


def test_a_poor_first_survey_is_told_from_a_run_that_had_not_begun():
    stormy = hard("storm", peak=2.0, storm=1, washout=0)
    assert "The first survey" in notices(run("smooth", stormy))["poor-survey"].message
    abrupt = hard("ideal", peak=2.0, spread=0.5)
    assert "poor-survey" not in notices(run("smooth", abrupt))


def test_most_storms_at_the_first_survey_are_warned_of_and_no_busy_start_is():
    def warned(design):
        return sum(bool(doubt_about_first_survey(hard(design, seed))) for seed in range(20))

    assert warned("early-storm-first") >= 17
    assert warned("early") == 0


def test_a_flood_at_the_first_survey_is_named():
    data = hard("early-storm-first", with_flow=True, storm_capture=0.15)
    assert "flow was far above" in doubt_about_first_survey(data)


@pytest.mark.parametrize(
    ("changes", "seed"), [({"spread": 0.6}, 7808), ({"spread": 0.6}, 7103), ({"peak": 0}, 7102)]
)
def test_the_tail_of_a_run_is_no_spell(changes, seed):
    assert not poor_spells(hard("ideal", seed, **changes)).any()


def test_the_tags_due_fall_away_once_tagging_has_stopped():
    data = hard("ideal", 7808, spread=0.6)
    tagged, stays = data.counts @ (data.histories == 1), np.exp(-0.5)
    waits = np.arange(10, 13)[:, None] - np.arange(10)
    truly_due = (tagged[:10] * stays**waits * 0.55 ** (waits - 1) * 0.45).sum()
    _, due = recaptures_against(data, np.arange(13) < 10, decaying=True)
    assert truly_due / 2 < due[10:].sum() < 2 * truly_due


def test_a_survey_of_a_spell_that_found_nothing_is_named_with_the_rest():
    data = with_nothing_in(hard("storms-3"), 6)
    (notice,) = poor_survey_notices(data, poor_spells(data), "", "")
    assert "periods 6, 7 and 8" in notice.message
