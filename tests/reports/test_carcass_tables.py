"""The tables of carcasses on an untidy season. Every expected value is plain arithmetic."""

import pytest

from reports.document import Figure, RiverMap, Table, Text
from reports.outline import build_sections
from reports.sections.subject import Subject
from tests.support import tables_of, upload

KEYS = (
    "reaches", "conditions", "carcasses", "lengths", "sex-and-age", "spawning", "survey-life",
    "program-summary", "months", "origins", "matrix", "every-year",
)  # fmt: skip
SHEET = """\
date,period,reach,tag,action,count,sex,size,fork_length_mm,condition,ad_clip,spawn_status,head_tag
2025-10-07,2,R1,1,tagged,,F,,800,fresh,no,spawned,
2025-10-07,2,R1,2,tagged,,M,,900,fresh,no,,
2025-10-07,2,R1,3,tagged,,M,,950,fresh,no,,
2025-10-08,2,R2,3,chopped,,,,,,,,
2025-10-08,2,R2,,chopped,,,,700,decayed,,,
2025-10-14,3,R1,1,recaptured,,,,,,,,
2025-10-14,3,R1,,chopped,,F,adult,840,fresh,yes,unspawned,H1
2025-10-14,3,R1,,chopped,10,M,grilse,,decayed,no,,
2025-11-04,6,R2,1,chopped,,,,,,,,
2025-11-05,6,R2,2,chopped,,,,,,,,
2025-11-05,6,R2,,chopped,7,,,,skeleton,,,
2025-11-05,6,R2,,chopped,99,,,,decayed,,,
,7,,,chopped,4,,,,,,,
"""


def built(season):
    sections = build_sections(Subject(season, None), KEYS)
    blocks = [block for section in sections for block in section.blocks]
    return tables_of(sections), {b.key: b.note for b in blocks if isinstance(b, Table)}, blocks


@pytest.fixture
def untidy(season):
    """26 carcasses, of which period 3's 11 stand for 33. A tally of 99 is excluded."""
    season.periods.filter(number=3).update(sampling_rate=3)
    upload(season, SHEET)
    upload(season, "head_tag,tag_code,status\nH1,061234,read", "heads")
    assert season.tally_set.filter(count=99).update(excluded=True) == 1
    return season


def test_totals_agree_and_notes_say_what_is_left_out(untidy):
    found, notes, _ = built(untidy)
    assert found["Survey information"]["Total"] == [None, 4, 11, 7, 4, 26, 48]
    assert found["Carcasses tagged and chopped"]["Total"] == [3, 11, 0, 8, 0, 4, 26]
    assert found["Carcasses tagged and chopped"][3] == [0, 11, None, None, 0, 0, 11]
    assert found["Carcasses by month"]["Total"][-2:] == [48, 1]
    assert found["Carcasses by reach"]["Total"][0] == 44
    assert "4 carcasses with no reach are left out" in notes["carcasses-by-reach"]
    for words in ("1 in 3 in period 3", "no survey in periods 4–5", "Excluded records"):
        assert words in notes["survey-information"]
    assert "1 carcass of unknown sex" in notes["lengths-by-period"]
    # One of two females handled was unspawned, but she stands for three of four.
    assert found["Spawning success"]["Total"] == [2, 2, 1, 0.25, 0, 0, 1, 0.75]
    assert "counts as k" in notes["egg-retention"]


def test_the_upper_sacramentos_summaries(untidy):
    found, _, _ = built(untidy)
    # Period 7 has no dated record, but lies wholly in November.
    assert found["Carcasses by month"]["Nov 2025"] == [0, 0, 7, 7 / 8, 4, 1, 11, 11 / 48]
    # Tag 1 was found after 7 and 28 days, and tag 2 after 29. Tag 3 was chopped in its own period.
    assert found["Days to recapture"]["All"] == [2, 18, "7–29", 28.5, "28–29", 1.5, "1–2"]
    origins = found["Ad-clips by sex, size and condition"]
    assert origins["Total fresh"] == [4, 1, 3, 1, 0.5, 1, 0.5]
    assert origins["Total not fresh"] == [10, 1, 10, 0, 0, 0, 0]
    summary = found["Program summary"]
    assert summary["Schedule"] == ["4 survey periods, 7 Oct 2025 to 16 Nov 2025"]
    assert summary["Carcasses tagged"] == ["3 with numbered tags"]
    assert summary["Samples (carcasses)"] == ["Heads (1)"]


def test_every_table_and_figure_has_its_own_key_a_caption_and_a_citation(untidy):
    *_, blocks = built(untidy)
    shown = [block for block in blocks if isinstance(block, Table | Figure | RiverMap)]
    cited = {key for block in blocks if isinstance(block, Text) for key in block.cites}
    assert sorted(block.key for block in shown) == sorted(cited)
    assert all(block.caption for block in shown)


def test_dateless_periods_get_no_dates_days_or_months(bare_season):
    for number in (1, 2, 3):
        bare_season.periods.create(number=number)
    upload(bare_season, "period,tag,action\n1,1,tagged\n1,2,tagged\n2,1,chopped\n3,2,chopped")
    found, notes, _ = built(bare_season)
    assert found["Survey information"] == {1: [2], 2: [0], 3: [0], "Total": [2]}
    assert "No dates were recorded for periods 1–3" in notes["survey-information"]
    assert found["Periods to recapture"]["All"][:3] == [2, 1.5, "1–2"]
    assert "Carcasses by month" not in found


def test_a_gauge_gives_the_flow_on_the_days_surveyed(season):
    upload(season, "date,reach,action\n2025-10-07,R1,no fish\n2025-10-08,R2,no fish")
    upload(season, "date,flow_cfs\n2025-10-07,100\n2025-10-08,300\n2025-10-09,9000", "flows")
    found, notes, _ = built(season)
    assert found["Survey information"][2] == ["7–8 Oct", 200]
    assert "on the days surveyed" in notes["survey-information"]


def test_a_season_with_no_records_has_none_of_them(bare_season):
    assert built(bare_season)[2] == []
