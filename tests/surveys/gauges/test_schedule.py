"""When gauges are fetched, and what Set-up says of them."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from surveys import seasons
from surveys.gauges import fetching, naming
from surveys.gauges.stations import station_of
from surveys.models import DailyFlow, GaugeFetch, Program, Season, StreamGauge
from tests.support import run_jobs
from tests.surveys.gauges.service import usgs_page

DAY = {"2024-10-01": "100"}


def sweep():
    fetching.queue_due()
    run_jobs()


def age_fetches(**time):
    GaugeFetch.objects.update(finished_at=timezone.now() - timedelta(**time))


def test_nothing_is_fetched_until_an_admin_turns_it_on(
    program, service, biologist, program_admin, signed_in
):
    season, client = (
        seasons.start_season(program, "Alder Creek", "fall", 2024),
        signed_in(biologist),
    )
    service.answer = lambda request: usgs_page(DAY)
    client.post(reverse("gauges", args=[season.slug]), {"flows_station": " usgs 11370500"})
    page = client.post(reverse("fetch-gauges", args=[season.slug]), follow=True)
    sweep()
    assert ("off until an admin turns it on" in page.text, service.asked) == (True, [])
    switch = {"name": program.name, "fetches_gauges": "on", "seen_version": program.version}
    assert client.post(reverse("program", args=[program.slug]), switch).status_code == 403
    signed_in(program_admin).post(reverse("program", args=[program.slug]), switch)
    sweep()
    assert DailyFlow.objects.get().flow_cfs == 100


def test_a_fetch_that_waits_is_dropped_when_fetching_is_turned_off(gauged, service):
    naming.name_gauge(gauged.stream, "flows", station_of("KWK"), None)
    fetching.queue_due()
    Program.objects.update(fetches_gauges=False)
    run_jobs()
    assert (GaugeFetch.objects.get().status, service.asked) == ("failed", [])


def test_open_seasons_take_turns_and_final_simulated_draft_and_future_ones_are_left(
    program, gauged
):
    for year in (2020, 2021, 2022, 2023, 2190):
        seasons.start_season(program, "Alder Creek", "fall", year)
    Season.objects.filter(year=2020).update(is_draft=True)
    Season.objects.filter(year=2021).update(is_locked=True)
    Season.objects.filter(year=2022).update(is_simulated=True)
    naming.name_gauge(gauged.stream, "flows", station_of("11370500"), None)
    fetching.queue_due()
    fetching.queue_due()
    assert GaugeFetch.objects.get().season == gauged
    for _ in range(4):
        sweep()
    assert [each.season.year for each in GaugeFetch.objects.order_by("pk")] == [2024, 2023]


def test_a_season_under_way_is_fetched_twice_a_day_up_to_yesterday(program, gauged, service):
    yesterday = timezone.localdate() - timedelta(days=1)
    season = seasons.start_season(program, "Birch Creek", "spring", yesterday.year)
    naming.name_gauge(season.stream, "flows", station_of("11370500"), None)
    service.answer = lambda request: usgs_page(
        {str(yesterday): "5", str(timezone.localdate()): "6"}
    )
    asked = []
    for hours in (0, 11, 13, 13, 13):
        age_fetches(hours=hours)
        sweep()
        asked.append(len(service.asked))
    assert asked == [1, 1, 2, 3, 4]
    assert DailyFlow.objects.get().date == yesterday
    assert GaugeFetch.objects.count() == 2


def test_a_season_that_is_over_is_fetched_monthly(fetched, service):
    fetched(usgs_page(DAY))
    for days, asked in ((29, 1), (31, 2)):
        age_fetches(days=days)
        sweep()
        assert len(service.asked) == asked


def test_set_up_says_when_it_last_worked_and_why_it_last_failed(
    fetched, gauged, service, biologist, signed_in
):
    client, address = signed_in(biologist), reverse("fetch-gauges", args=[gauged.slug])
    fetched(usgs_page(DAY))
    service.answer = lambda request: request.reply(status=503)
    for _ in range(3):
        client.post(address)
        assert "Fetching…" in client.post(address, follow=True).text
        run_jobs()
    page = client.get(reverse("setup", args=[gauged.slug])).text
    assert "USGS is out of order (HTTP 503)." in page
    assert "It last worked on" in page
    assert "1 day, up to 1 October 2024: 1 new." in page
    assert len(service.asked) == 4
    fetched(usgs_page(DAY))
    assert "It failed" not in client.get(reverse("setup", args=[gauged.slug])).text


@pytest.mark.parametrize(
    "given",
    [
        {"flows_station": "5427718"},
        {"flows_station": "KWK&Stations=BND"},
        {"flows_station": "../KWK"},
        {"flows_station": "KWK,BND"},
        {"flows_station": "１１３７０５００"},
        {"temperatures_station": "KWK", "temperatures_series": "25&x=1"},
        {"temperatures_station": "11370500", "temperatures_series": "25"},
    ],
)
def test_a_station_or_series_of_no_known_form_is_refused(gauged, biologist, signed_in, given):
    page = signed_in(biologist).post(reverse("gauges", args=[gauged.slug]), given)
    assert list(page.context["form"].errors) == [list(given)[-1]]
    assert not StreamGauge.objects.exists()


def test_a_gauge_that_is_taken_away_leaves_its_days(fetched, gauged, biologist, signed_in):
    fetched(usgs_page(DAY))
    signed_in(biologist).post(reverse("gauges", args=[gauged.slug]), {})
    assert (StreamGauge.objects.count(), DailyFlow.objects.count()) == (0, 1)
