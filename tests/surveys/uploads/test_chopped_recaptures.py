"""A chop that its row calls a recapture needs a tagging, even if the fish was measured."""

import pytest

from surveys.models import Flag, FlagStatus

HEADER = "date,tag,action,sex,fork_length_mm"


def open_doubts():
    return list(Flag.objects.filter(status=FlagStatus.OPEN).values_list("code", flat=True))


@pytest.mark.parametrize("action", ["R/C", "RC", "Recaptured and chopped"])
def test_it_waits_in_review_until_its_tagging_arrives(send, action):
    send(f"{HEADER} / 2025-10-06,1,T,M,800 / 2025-10-14,412,{action},F,700")
    assert open_doubts() == ["untraced-chop"]
    send(f"{HEADER} / 2025-10-07,412,tagged,F,700", name="first week.csv")
    assert open_doubts() == []


def test_a_numbered_chop_and_a_known_tag_raise_no_doubt(send):
    rows = "2025-10-07,412,T,F,700 / 2025-10-14,412,R/C,F,700 / 2025-10-14,900,C,M,810"
    assert send(f"{HEADER} / {rows}")["warnings"] == []


def test_an_unmeasured_one_is_doubted_once(send):
    send(f"{HEADER} / 2025-10-14,412,R/C,,")
    assert open_doubts() == ["unknown-tag"]
