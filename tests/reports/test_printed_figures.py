"""A published figure beside ours, and a sum that is ours."""

import pytest

from estimates import runs
from estimates.approvals import approve
from estimates.examples import mending
from estimates.examples.printed import GOUGH
from estimates.figure import figure_of
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.printed import is_our_sum, printed_beside
from estimates.river.recipes import save_recipe
from reports.annual.figures import stream_figures
from reports.seasons import approved_report
from surveys.models import Season
from tests.support import run_jobs, upload

HEADER = "covers,printed,lower,upper,level,source,part,quantity,reason,explained\n"


def estimated(season, *parts, version=0):
    save_recipe(season, Recipe(parts), version, None)
    run_jobs()
    return runs.latest_estimate(season)


def part(name, **fields):
    return Component(name, "figure", settings={"figure": name}, **fields)


def test_each_figure_is_set_beside_ours_for_the_same_fish(season):
    upload(season, "name,estimate,source\nUpper,900,A memo\nLower,50,A memo", "figures")
    rows = """\
The river,1040,900,1300,95%,Table 2,,,They rounded.,1050
Upper grilse,100,,,,Table 3,upper,grilse,,
Upper river,990,,,,Table 3,Upper,,An old reason.,995
Upper adults,900,,,,Table 3,Upper,before-steps,,
A side channel,12,,,,Table 4,Channel,,,
All adults,880,,,,Table 4,,adults,,
"""
    assert upload(season, HEADER + rows, "printed").imported_at
    run = estimated(
        season, part("Upper", size="adult", steps=(Step("grilse", value=0.1),)), part("Lower")
    )
    found = [(each.difference, each.why) for each in printed_beside(season, run)]
    assert found == [
        (10, "They rounded."),
        (0, "They agree."),
        (10, "Our figure has changed since a reason was recorded, so the cause is not known."),
        (None, "It is not recomputed: our estimate starts from a reported figure."),
        (None, "Our estimate has no such figure in a part named “Channel”."),
        (20, "No reason is recorded, and it cannot be told from these figures."),
    ]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("River,10,5,20,,Table 1,,,,", "level"),
        ("River,10,15,20,95%,Table 1,,,,", "lower"),
        ("River,10,,,,,,,,", "source"),
        ("River,10,,,,Table 1,,,Rounding,", "explained"),
        ("River,10,,,,Table 1,,before-steps,,", "part"),
    ],
)
def test_an_incomplete_figure_is_refused(season, row, column):
    assert [e["column"] for e in upload(season, HEADER + row, "printed").report["errors"]] == [
        column
    ]


def test_a_sum_of_reported_figures_is_ours_unless_it_is_printed(signed_in, biologist, season):
    upload(season, "name,estimate,source\nUpper,900,A memo\nLower,50,A letter", "figures")
    run = estimated(season, part("Upper"), part("Lower"))
    assert run.label.endswith("our sum of figures, each as reported in A memo; A letter")
    assert "This total is our sum" in signed_in(biologist).get(f"/seasons/{season.slug}/").text
    upload(season, "covers,printed,source\nThe river,950,Table 1", "printed")
    assert not is_our_sum(run)


def test_the_klamath_that_the_first_release_loaded_is_corrected_once(program, reported):
    season = reported("Klamath River", 2017, 1, status=None)
    name = "Published in-river total"
    upload(season, f'name,estimate,method,source\n{name},6244,Latent,"{GOUGH}"', "figures")
    from_print = estimated(season, part(name), version=1)
    approve(from_print, "final", None)
    before = approved_report(season), Season.objects.get(pk=season.pk).revision
    mending.mend(program)
    mending.mend(program)
    season = Season.objects.get(pk=season.pk)
    run = figure_of(season).run
    assert (run.estimate, is_our_sum(run), run.is_out_of_date) == (6244, True, False)
    assert run.label == f"Latent: our sum of figures, each as reported in {GOUGH}"
    assert season.printedfigure_set.filter(printed=4740, lower=3955, upper=6564).count() == 1
    (year,) = stream_figures(season.stream, season.species, season.run)
    assert year.source == f"Our sum of figures in {GOUGH}"
    assert (approved_report(season), season.revision) == before
