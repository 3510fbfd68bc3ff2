import pytest
from django.core.management import CommandError, call_command

from estimates import approvals
from tests.support import run_jobs, upload

TABLE = "period,examined,marked,from_1,from_2\n1,,26,,\n2,328,112,15,\n3,434,0,2,40"


def test_a_years_seasons_get_a_fresh_run_and_keep_their_approved_figure(season, capsys):
    upload(season, TABLE, "table")
    run_jobs()
    approvals.approve(first := season.estimaterun_set.get(), "final", None)
    call_command("recompute", "--year", "2025")
    run_jobs()
    assert "1 of 1 seasons" in capsys.readouterr().out
    assert [run.estimate for run in season.estimaterun_set.all()] == [first.estimate] * 2
    assert season.approvals.get().run == first
    with pytest.raises(CommandError, match="no seasons in 1999"):
        call_command("recompute", "--year", "1999")
