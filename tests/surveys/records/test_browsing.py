import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from surveys.models import ApiToken
from tests.surveys.office import SAMPLE, Desk, row, seen, tagged, tally


@pytest.mark.parametrize(
    ("filters", "actions"),
    [
        ({"tag": "412"}, ["tagged", "recaptured", "chopped"]),
        ({"period": 5}, ["chopped", "chopped"]),
        ({"reach": "R1"}, ["tagged"]),
        ({"action": "chopped", "sex": "F"}, ["chopped"]),
        ({"date_from": "2025-10-15", "date_to": "2025-10-21"}, ["recaptured"]),
        ({"excluded": "true"}, []),
    ],
)
def test_the_page_the_api_and_the_export_filter_alike(desk, filters, actions):
    desk.upload(SAMPLE)
    assert [each.action for each in desk.page("records/", **filters).context["page"]] == actions
    assert [each["action"] for each in desk.records(**filters)] == actions
    export = desk.page("records/export.csv", **filters).content
    assert [line.split(",")[4] for line in export.decode().splitlines()[1:]] == actions
    assert desk.get("records/", download="sheet", **filters).content == export


@pytest.mark.parametrize("filters", [{"period": "x"}, {"reach": "R9"}, {"tagg": "1"}])
def test_a_bad_filter_is_an_error_and_not_every_record(desk, filters):
    assert desk.get("records/", **filters).json().keys() == filters.keys()


def test_pages_hold_each_record_once(desk):
    desk.load(*(each for n in range(1, 6) for each in (tagged(str(n)), tally(n))))
    ids, url = [], desk.url("records/?page_size=3")
    while url:
        page = desk.api.get(url).json()
        ids, url = ids + [each["id"] for each in page["results"]], page["next"]
    assert (len(ids), len(set(ids)), page["count"]) == (10, 10, 10)


def test_an_export_cannot_run_as_a_formula(desk):
    desk.load(tally(5, comment="=SUM(A1)"))
    assert b",'=SUM(A1)," in desk.page("records/export.csv").content


def test_the_grid_tells_none_found_from_not_surveyed(desk):
    desk.load(tally(5, 2), row("no fish", 2, "R2"), tally(3), tally(4, crew="Boat 2"))
    grid = desk.page("surveys/").context["rows"]
    assert [[cell[:2] for cell in cells] for _, cells in grid[1:4]] == [
        [("entered", 5), ("entered", 0)],
        [("entered", 7), ("missing", 0)],
        [("", 0), ("", 0)],
    ]


def test_lists_take_no_more_queries_for_more_rows(desk, boat):
    def add(start, size):
        for n in range(start, start + size):
            place = {"crew": f"Boat {n}"}
            desk.load(tagged(str(n), **place), seen(str(n + 500), **place), tally(n, **place))
            boat.send(tagged(str(n), 5))

    def queries():
        paths = ("records/", "surveys/", "uploads/")
        asks = [(desk.page, path) for path in (*paths, "review/", "setup/", "records/export.csv")]
        asks += [(desk.get, path) for path in (*paths, "flags/", "submissions/", "field-kit/")]
        found = []
        for ask, path in asks:
            with CaptureQueriesContext(connection) as made:
                assert ask(path).status_code == 200
            found.append((path, len(made)))
        return found

    add(1, 1)
    desk.page("records/")  # signs in
    few = queries()
    add(2, 4)
    assert queries() == few


def test_records_are_for_the_programs_crews_and_biologists_alone(desk, manager, outsider):
    upload, record = desk.upload(SAMPLE)["id"], desk.one(action="tagged")["id"]
    both = ["records/", f"records/{record}/", "surveys/", f"uploads/{upload}/"]
    downloads = ["records/export.csv", "records/escapemr.zip", f"uploads/{upload}/files/sheet/"]
    for user, status in ((manager, 403), (outsider, 404)):
        other = Desk(desk.season, user)
        replies = [other.page(path) for path in both + downloads] + [
            other.get(path) for path in both
        ]
        assert {reply.status_code for reply in replies} == {status}


def test_another_seasons_record_is_not_found_through_ones_own(desk, bare_season, biologist):
    upload, record = desk.upload(SAMPLE)["id"], desk.one(action="tagged")["id"]
    other = Desk(bare_season, biologist)
    for path in (f"records/{record}/", f"uploads/{upload}/", f"surveys/{desk.surveys()[0]['id']}/"):
        assert (other.get(path).status_code, other.page(path).status_code) == (404, 404)


def test_a_token_is_shown_once_and_works_until_it_is_revoked(season, crew, signed_in):
    browser = signed_in(crew)
    key = browser.post("/account/", {"name": "R"}).context["secret"]
    assert key not in browser.get("/account/").content.decode()
    script = Client(headers={"Authorization": f"Bearer {key}"})
    assert script.get("/api/v1/seasons/?year=2025").json()["results"][0]["slug"] == season.slug
    assert script.get("/api/v1/seasons/?year=2024").json()["count"] == 0
    browser.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert script.get("/api/v1/seasons/").status_code == 401
