"""A fetch keeps to its service's address, and to its limits. Every server here is the test's own."""

import socket
import threading
import time
from datetime import timedelta

import pytest

from surveys.gauges import web
from surveys.jobs import JobError
from surveys.models import DailyFlow, Service
from tests.surveys.gauges.service import CDEC_HEADER, usgs_page

DAY = {"2024-10-01": "100"}


def test_the_services_have_fixed_https_addresses(settings):
    settings.GAUGE_TEST_ADDRESS = ""
    assert [web.address_of(service) for service in Service] == [
        "https://api.waterdata.usgs.gov",
        "https://cdec.water.ca.gov",
    ]


def test_the_setting_for_tests_takes_only_this_machines_own_number(settings, elsewhere):
    settings.GAUGE_TEST_ADDRESS = f"http://localhost:{elsewhere.server_port}"
    with pytest.raises(JobError, match="not an address on 127"):
        web.address_of(Service.USGS)


@pytest.mark.parametrize("way", ["redirect", "next link"])
@pytest.mark.parametrize(
    "link",
    [
        "http://127.0.0.1:{other}/items",
        "//127.0.0.1:{other}/items",
        "http://127.0.0.1:{own}@127.0.0.1:{other}/items",
        "https://127.0.0.1:{own}/items",
        "http://localhost:{own}/items",
    ],
)
def test_no_other_address_is_followed(fetched, service, elsewhere, way, link):
    link = link.format(own=service.server_port, other=elsewhere.server_port)
    redirect = way == "redirect"
    job = fetched(
        (lambda r: r.reply(status=302, Location=link)) if redirect else usgs_page(DAY, link)
    )
    assert job.error == "USGS pointed to another address, which was not followed."
    assert (len(service.asked), elsewhere.asked, DailyFlow.objects.count()) == (1, [], 0)


def test_a_proxy_in_the_environment_is_not_used(fetched, elsewhere, monkeypatch):
    monkeypatch.setenv("http_proxy", elsewhere.address)
    monkeypatch.delenv("no_proxy", raising=False)
    assert (fetched(usgs_page(DAY)).status, elsewhere.asked) == ("done", [])


def test_a_redirect_within_the_service_is_followed(fetched):
    job = fetched(
        lambda r: usgs_page(DAY) if r.path == "/v1" else r.reply(status=301, Location="/v1")
    )
    assert job.status == "done"


@pytest.mark.parametrize(
    "answer", [usgs_page(DAY, "?again"), lambda r: r.reply(status=302, Location="/again")]
)
def test_endless_pages_and_redirects_are_cut_off(fetched, service, answer):
    assert "more than 20 pages or redirects" in fetched(answer).error
    assert (len(service.asked), DailyFlow.objects.count()) == (20, 0)


def test_fewer_values_than_the_service_says_it_has_are_refused(fetched):
    assert "has 5 values, and sent only 1" in fetched(usgs_page(DAY, numberMatched=5)).error


def test_a_reply_with_no_end_is_cut_off(fetched):
    def flood(request):
        request.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
        while True:
            request.wfile.write(b" " * 1_000_000)

    assert fetched(flood).error == "USGS sent more than 20 MB."


def test_the_limit_on_size_is_of_all_pages_together(fetched, service):
    assert "20 MB" in fetched(usgs_page(DAY, "?again") + " " * 8_000_000).error
    assert len(service.asked) == 3


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nX-Slow: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_a_slow_drip_of_headers_or_body_is_hung_up_on(fetched, settings, start):
    settings.GAUGE_TIME_LIMIT, hung_up = timedelta(seconds=0.5), threading.Event()

    def drip(request):
        try:
            request.wfile.write(start)
            while True:
                request.wfile.write(b" ")
                time.sleep(0.02)
        finally:
            hung_up.set()

    assert fetched(drip).error == "USGS took more than 0.5 seconds."
    assert hung_up.wait(10)


def test_a_table_that_is_cut_short_is_not_stored(fetched):
    table = f"{CDEC_HEADER}\nKWK,D,41,FLOW,20241001 0000,,70, ,CFS\n"
    job = fetched(lambda request: request.reply(table, **{"Content-Length": 5000}), "KWK")
    assert (job.error, DailyFlow.objects.count()) == ("CDEC's reply was cut short or garbled.", 0)


@pytest.mark.parametrize(
    ("status", "why"), [(503, "out of order"), (429, "too many requests"), (404, "refused")]
)
def test_a_services_refusal_is_put_in_words(fetched, status, why):
    assert why in fetched(lambda request: request.reply("No", status)).error


def test_a_service_that_is_not_listening_could_not_be_reached(fetched, settings):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        settings.GAUGE_TEST_ADDRESS = f"http://127.0.0.1:{silent.getsockname()[1]}"
        assert "could not be reached" in fetched("").error
