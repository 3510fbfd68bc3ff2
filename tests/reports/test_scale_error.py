"""Known-age fish reach the correction of ages, from the lab's table or from tagged carcasses."""

import pytest

from reports.seasons import build_sections
from reports.sections.subject import Subject
from tests.support import tables_of, upload


def section(season):
    return build_sections(Subject(season, None), ["age-correction"])


def test_the_labs_table_corrects_the_ages_beside_those_as_read(season):
    ages = "".join(f"S{n},{3 if n < 55 else 4}\n" for n in range(100))
    upload(season, f"scale_sample,age\n{ages}", "ages")
    assert "not corrected" in str(section(season))
    table = "known age,read age,count\n3,3,90\n3,4,10\n4,3,20\n4,4,80"
    assert upload(season, table, "known-ages").imported_at
    corrected = tables_of(section(season))["Age, corrected for readers' error"]
    assert corrected[3][:2] == pytest.approx([0.55, 0.5])


def test_a_tag_gives_a_carcass_its_known_age_and_a_few_correct_nothing(season):
    fish = "".join(f"2025-10-07,R1,chopped,F,800,yes,H{n},S{n}\n" for n in range(3))
    upload(season, f"date,reach,action,sex,fork_length_mm,ad_clip,head_tag,scale_sample\n{fish}")
    upload(season, "scale_sample,age\nS0,3\nS1,4\nS2,3", "ages")
    upload(season, "head_tag,tag_code\nH0,061234\nH1,061234\nH2,069999", "heads")
    upload(season, "tag_code,brood_year,clipped_and_tagged,released\n061234,2022,5,5", "releases")
    found = section(season)
    assert tables_of(found) == {"Scales of known age": {3: [1, 1, 2, 0.5]}}
    assert "left as read. No age has 10 scales of known age" in str(found)
