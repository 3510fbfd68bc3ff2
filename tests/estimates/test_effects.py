"""Review's rough effects, against real refits of simulated seasons."""

import pytest

from estimates import inputs, runs
from estimates.effects import weigh_doubts
from estimates.methods.options import Options
from estimates.settings import RunSettings
from surveys.carcasses import editing
from surveys.models import Carcass, Encounter, Flag
from tests.support import run_jobs, simulated_sheet, upload
from tests.surveys.office import Desk, rehearsal

pytestmark = pytest.mark.no_database

QUICK = RunSettings("cjs", Options(capture="1", survival="1", replicates=0))


def refit(season):
    return QUICK.apply(inputs.from_season(season)).estimate


def estimate(season):
    season.flags.all().delete()
    runs.start(season, QUICK, None, send=False)
    run_jobs()
    return runs.latest_estimate(season).estimate


def doubt(season, code, records):
    Flag.objects.bulk_create(
        Flag(season=season, code=code, subject=str(each.uuid), record=each.uuid, message="?")
        for each in records
    )


@pytest.fixture
def sightings(season):
    """Of a simulated season: first chops, tags never seen again, tags that were, and recaptures."""

    def sightings(seed):
        upload(season, simulated_sheet(2000, seed))
        by_fish = {}
        for each in Encounter.objects.filter(period__number__lt=11).order_by(
            "period__number", "pk"
        ):
            by_fish.setdefault(each.carcass_id, []).append(each)
        # PostgreSQL's ids carry on from earlier tests, which must not change the shuffle.
        before = Carcass.objects.earliest("pk").pk - 1
        fish = [by_fish[pk] for pk in sorted(by_fish, key=lambda pk: (pk - before) * 7919 % 1009)]
        once = [each[0] for each in fish if len(each) == 1]
        return (
            [each for each in once if each.action == "chopped"],
            [each for each in once if each.action == "tagged"],
            [each[0] for each in fish if len(each) > 1],
            [each[1] for each in fish if len(each) > 1],
        )

    return sightings


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_groups_are_in_the_order_of_real_refits_and_near_them(season, biologist, sightings, seed):
    chops, lost, found, recaptures = sightings(seed)
    before = estimate(season)
    groups = {  # the most records are in the group that matters less
        "seen-after-chop": recaptures[:25],
        "no-head-tag": chops[:60],
        "implausible-length": lost[:12],
        "letter-o": found[30:33],
    }
    real = {}
    for code, records in groups.items():
        doubt(season, code, records)
    weighed = {each.group.kind: each.effects[0].fish for each in weigh_doubts(season).groups}
    for code, records in groups.items():
        with rehearsal():
            editing.set_many_excluded(season, [r.uuid for r in records], True, biologist, "A trial")
            real[code] = refit(season) - before
    print(seed, before, weighed, real)
    assert list(weighed) == sorted(real, key=lambda code: -abs(real[code]))
    assert weighed == pytest.approx(real, rel=0.15, abs=2)


def test_unknown_tags_are_weighed_as_the_recaptures_that_they_may_be(season, biologist, sightings):
    recaptures = sightings(1)[3][:15]
    truth, desk = refit(season), Desk(season, biologist)
    for number, each in enumerate(recaptures):
        editing.edit(season, each.uuid, each.version, {"tag": f"X{number}"}, biologist)
    runs.start(season, QUICK, None, send=False)
    run_jobs()
    page = desk.page("review/")
    first = page.context["found"].groups[0]
    real = truth - runs.latest_estimate(season).estimate
    print(first.effects, real)
    assert (first.group.kind, first.effects[0].supposing) == ("unknown-tag", "misread")
    assert first.effects[0].fish == pytest.approx(real, rel=0.15)
    assert f"roughly {first.effects[0].rounded} fewer fish" in page.text


def test_held_rows_are_weighed_as_if_they_were_let_in(season, sightings):
    sightings(1)
    before = refit(season)
    rows = "period,reach,action,count,sex\n4,R1,chopped,1,F\n5,R1,chopped,80,{}"
    with rehearsal():
        upload(season, rows.format("F"))
        real = refit(season) - before
    upload(season, rows.format("neither"), hold=True)
    estimate(season)
    (held,) = weigh_doubts(season).groups
    print(held.effects, real)
    assert held.effects[0].fish == pytest.approx(real, rel=0.15)


def test_a_group_that_holds_every_recapture_says_that_no_estimate_would_be_left(
    season, biologist, sightings
):
    sightings(1)
    estimate(season)
    doubt(season, "no-head-tag", Encounter.objects.filter(action="tagged"))
    assert "too few recaptures would be left" in Desk(season, biologist).page("review/").text


def test_with_no_estimate_no_effect_is_claimed(season, biologist):
    upload(season, "period,reach,tag,action\n3,R1,1,recaptured")
    page = Desk(season, biologist).page("review/")
    assert "once the season has a mark-recapture estimate" in page.text
    assert "roughly" not in page.text
