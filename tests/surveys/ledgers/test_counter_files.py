"""The agencies' counter files, as they are."""

import csv
from collections import Counter

import pytest
from django.core.management import CommandError, call_command
from django.db.models import F, Sum

from surveys.models import PassageCount, ReportedFigure, Season, Upload


def load(path, season, kind, *flags):
    call_command("import", path, "--season", season, "--kind", kind, "--every-year", *flags)


def net_by_year():
    rows = PassageCount.objects.values_list("season__year").annotate(net=Sum(F("up") - F("down")))
    return dict(rows)


@pytest.mark.slow
def test_clear_creeks_fish_go_to_their_brood_years(db, shared):
    path = shared / "data/counters/clear_upstream_passage_raw.csv"
    load(path, "clear-spring-2013", "passage", "--create")
    expected = Counter()
    with path.open() as file:
        for row in csv.DictReader(file):
            sign = {"up": 1, "down": -1}[row["passage_direction"]]
            expected[2000 + int(row["brood_year"])] += sign * int(row["count"].replace("NA", "0"))
    assert net_by_year() == expected


def test_a_year_of_yubas_two_ladders_keeps_their_separate_outages(db, shared):
    path = shared / "data/counters/yuba_daily_uncorrected_passage.csv"
    call_command("import", path, "--season", "yuba-fall-2010", "--kind", "passage", "--create")
    assert net_by_year() == {2010: 6364}
    day = PassageCount.objects.filter(date="2010-08-10").values_list("counter", "fraction_operated")
    assert set(day) == {("north", 1), ("south", 0)}


def test_clear_creeks_own_estimates_become_reported_figures(db, shared):
    path = shared / "data/counters/clear_upstream_passage_estimates.csv"
    call_command("import", path, "--season", "clear-spring-2021", "--kind", "figures", "--create")
    assert ReportedFigure.objects.get().estimate == 2252


def test_yubas_corrected_days_go_to_their_runs(db, shared):
    path = shared / "data/counters/yuba_daily_corrected_passage.csv"
    call_command("import", path, "--season", "yuba-fall-2012", "--kind", "passage", "--create")
    assert net_by_year() == {2012: 6657}


def test_each_day_goes_to_one_year_only_and_all_or_none_are_saved(db, tmp_path):
    (path := tmp_path / "days.csv").write_text(
        "date,count\n2024-10-01,5\n2025-03-05,7\n2025-10-01,1\n"
    )
    load(path, "elk-fall-2024", "passage", "--create", "--dry-run")
    assert not Season.objects.exists()
    load(path, "elk-fall-2024", "passage", "--create")
    assert net_by_year() == {2024: 5, 2025: 8}
    path.write_text("date,count\n2024-10-02,5\n2026-10-01,1\n")
    with pytest.raises(CommandError, match="2026"):
        load(path, "elk-fall-2024", "passage")
    assert (net_by_year(), Upload.objects.count()) == ({2024: 5, 2025: 8}, 2)
