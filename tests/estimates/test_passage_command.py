"""`escapement estimate --passage`, which has no database to use here."""

import csv
from datetime import date, timedelta

import pytest
from django.core.management import CommandError

from tests.estimates.test_estimate_command import KEYS, estimate, printed

pytestmark = pytest.mark.no_database

DAYS = "date,count,fraction_operated\n2025-10-13,10,1\n2025-10-14,15,0.75\n2025-10-15,30,1\n"


@pytest.fixture
def file(tmp_path):
    def write(text, name="days.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def test_a_part_day_is_expanded(file):
    result = estimate("--passage", file(DAYS), "--seed", 1)
    assert result.keys() >= KEYS
    assert (result["method"], result["estimate"]) == ("passage", pytest.approx(60))
    assert 55 <= result["lower"] < 60 < result["upper"]
    assert printed("--passage", file(DAYS), "--part-days", "as-counted").startswith("55 fish")


def test_trials_and_dates_are_applied(file):
    trials = file("device_count,true_count\n5,10\n10,20\n15,30\n20,40\n", "trials.csv")
    result = estimate("--passage", file(DAYS), "--trials", trials, "--start-date", "2025-10-15")
    assert result["estimate"] == pytest.approx(60)


@pytest.mark.parametrize(
    ("row", "code"),
    [("2025-10-15,30,1", "repeated-counts"), ("2025-10-16,0,", "no-operating-time")],
)
def test_a_day_that_stands_twice_or_has_no_hours_is_questioned(file, row, code):
    warning = estimate("--passage", file(DAYS + row))["warnings"][0]
    assert (warning["code"], row[:10] in warning["message"]) == (code, True)


def test_an_agencys_own_header_is_mapped(file):
    own = file(DAYS.replace("count", "Salmon seen"))
    with pytest.raises(CommandError, match=r"(?s)days\.csv.*--map"):
        estimate("--passage", own)
    assert estimate("--passage", own, "--map", "Salmon seen=count")["estimate"] == pytest.approx(60)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (DAYS.replace("15,0.75", "many,1"), [], "row 3"),
        (DAYS, ["--method", "schaefer"], "only dates and --ad-clip"),
        (DAYS, ["--sex", "F"], "only dates and --ad-clip"),
    ],
)
def test_bad_input_is_refused_in_words(file, text, flags, words):
    with pytest.raises(CommandError, match=words):
        estimate("--passage", file(text), *flags)


def test_yubas_fully_watched_year_is_the_agencys_total(shared):
    folder = shared / "data" / "counters"
    with (folder / "yuba_daily_corrected_passage.csv").open() as corrected:
        agency = sum(
            float(r["count"]) for r in csv.DictReader(corrected) if r["biological_year"] == "2012"
        )
    with (folder / "yuba_daily_uncorrected_passage.csv").open() as raw:
        assert (
            sum(int(r["count"]) for r in csv.DictReader(raw) if r["biological_year"] == "2012")
            == agency
        )
    year = ("--start-date", "2012-03-01", "--end-date", "2013-02-28", "--fill", "linear")
    result = estimate("--passage", folder / "yuba_daily_uncorrected_passage.csv", *year)
    assert result["estimate"] == pytest.approx(agency, rel=0.001)


def test_other_years_help_to_fill_a_long_outage(file):
    def year(number, fish):
        days = (date(number, 9, 1) + timedelta(n) for n in range(60))
        rows = (
            f"{day},{up or 0},{int(up is not None)}\n" for day, up in zip(days, fish, strict=True)
        )
        return "date,count,fraction_operated\n" + "".join(rows)

    this = file(year(2025, [50] * 30 + [None] * 30))
    others = file(year(2024, [50] * 30 + [0] * 30), "others.csv")
    assert estimate("--passage", this)["estimate"] == pytest.approx(3000, rel=0.02)
    assert estimate("--passage", this, "--other-years", others)["estimate"] < 2000
