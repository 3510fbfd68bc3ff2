"""What makes busy pages quick must not change what they say."""

from django import forms
from django.forms.renderers import TemplatesSetting
from django.urls import reverse
from django.utils.safestring import SafeString

from surveys import seasons
from surveys.forms.base import Renderer
from surveys.models import Flag, Season
from surveys.quick_reads import Counts, only_reading
from surveys.review import count_open
from tests.support import upload
from tests.surveys.office import sheet, tagged


def test_counts_are_of_the_season_that_is_asked_about(program, season):
    other = seasons.start_season(program, "Other Creek", "fall", 2025)
    for subject in "ab":
        Flag.objects.create(season=season, code="x", subject=subject, message="")
    counts = Counts(lambda each: [each.flags.all(), each.flags.filter(subject="a")])
    assert [counts(season), counts(other)] == [(2, 1), (0, 0)]


def test_an_answer_is_remembered_only_for_a_view_that_only_reads(season):
    read = Season.objects.get(pk=season.pk)
    only_reading(read)
    assert (count_open(season), count_open(read)) == (0, 0)
    Flag.objects.create(season=season, code="x", subject="a", message="")
    assert (count_open(season), count_open(read)) == (1, 0)


def test_a_kept_control_is_what_django_would_draw():
    for label in ("<b>R1</b>", SafeString("<b>R1</b>")):
        select = forms.Select(choices=[(1, label), (True, "Yes"), ("", "Any")])
        for value in (1, "", True, 1):
            ours, djangos = (
                select.render("reach", value, renderer=each)
                for each in (Renderer(), TemplatesSetting())
            )
            assert ours == djangos


def test_a_row_of_the_records_is_escaped_and_leads_to_its_record(season, biologist, client):
    upload(season, sheet(tagged("A&1", sex="F", fork_length_mm=790)))
    client.force_login(biologist)
    page = client.get(reverse("records", args=[season.slug])).text
    address = reverse("record", args=[season.slug, season.encounter_set.get().uuid])
    assert f'<a href="{address}">A&amp;1</a>' in page
    assert "<td>Female</td>" in page
