"""From an empty program to a season, by its files or step by step."""

from datetime import date

import pytest

from estimates import runs
from surveys import seasons
from surveys.imports.recognising import recognise
from surveys.models import AnnualFigure, Season, Stream, Upload, User
from surveys.sheets.escapemr import File
from tests.access.office import SHEETS
from tests.support import run_jobs, simulated_sheet
from tests.surveys.office import SAMPLE, file

FILES = "/new-season/files/"
HISTORIES = "DiscTag,1,2,3\n1,1,2,0\n2,1,0,0\n3,0,1,2"
ALDER = {"stream": "Alder Creek", "run": "fall", "year": 2025, "species": "chinook"}


@pytest.fixture
def web(signed_in, program_admin):
    return signed_in(program_admin)


@pytest.fixture
def begin(web, program):
    def begin(*held, **answers):
        """Each is a kind and a file's text. Returns the first preview."""
        kinds = {f"holds_{number}": kind for number, (kind, _) in enumerate(held)}
        files = [file(text, f"{kind}.csv") for kind, text in held]
        form = ALDER | kinds | answers | {"files": files, "program": program.pk, "confirm": ""}
        return web.post(FILES, form, follow=True)

    return begin


def press(web, page, action):
    return web.post(f"{page.request['PATH_INFO']}{action}/", follow=True)


def guessed(program, text, name="data.csv"):
    found = recognise([File(name, text.encode())], program)
    return tuple(each.value for each in (found.stream, found.species, found.run, found.year))


def test_an_empty_program_offers_both_ways_until_it_has_a_season(web, program):
    ways = ("I have last year's files", "I am starting a season")
    assert all(way in web.get("/").text for way in ways)
    seasons.start_season(program, "Alder Creek", "fall", 2025)
    assert not any(way in web.get("/").text for way in ways)
    assert all(way in web.get("/new-season/").text for way in ways)


def test_a_crew_is_offered_neither(signed_in, crew):
    assert "last year's files" not in signed_in(crew).get("/").text
    assert signed_in(crew).get(FILES).status_code == 403


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("data.csv", SAMPLE, ("", "chinook", "fall", 2025)),
        ("ButteCreek spring carcasses.csv", SAMPLE, ("Butte Creek", "chinook", "spring", 2025)),
        ("Elk coho 1999.csv", SAMPLE, ("Elk", "coho", "", 2025)),
        ("AR_2021_CH.csv", HISTORIES, ("American River", "chinook", "", 2021)),
        ("american creek.csv", HISTORIES, ("American Creek", "chinook", "", None)),
        (
            "fall.csv",
            "Date,River,Run,Tag,Action\n12/28/2024,YUBA RIVER,Late fall,1,tagged",
            ("Yuba River", "chinook", "late-fall", 2025),
        ),
        (  # January belongs to the fall before it
            "data.csv",
            "date,tag,action\n2024-12-20,1,tagged\n2024-12-27,2,tagged\n2025-01-03,3,tagged",
            ("", "chinook", "fall", 2024),
        ),
        (  # nor are a few rows in the spring after the last run
            "data.csv",
            "date,count,action\n" + "2024-11-01,1,chopped\n" * 95 + "2025-03-20,1,chopped\n" * 5,
            ("", "chinook", "fall", 2024),
        ),
        (  # one mistyped year is not a season
            "data.csv",
            "date,count,action\n" + "2024-11-01,1,chopped\n" * 99 + "2042-11-01,1,chopped",
            ("", "chinook", "fall", 2024),
        ),
    ],
)
def test_the_season_is_suggested_from_columns_dates_and_name(program, name, text, expected):
    Stream.objects.create(program=program, name="American River", slug="american")
    assert guessed(program, text, name) == expected


def test_each_kind_of_sheet_is_known_or_asked_about_and_none_is_mistaken(program):
    found = {
        kind: recognise([File("data.csv", text.encode())], program).kinds[0]
        for kind, text in (SHEETS | {"carcasses": SAMPLE}).items()
    }
    asked = {kind for kind, guess in found.items() if guess != kind}
    assert asked <= {"passage", "snorkel"}  # a date and a count could be of anything
    assert {found[kind] for kind in asked} <= {""}


def test_bare_counts_by_reach_are_asked_about(program):
    sheet = File("data.csv", b"date,reach,count\n2025-10-07,R1,12")
    assert recognise([sheet], program).kinds == [""]


def test_escapemrs_files_are_told_apart_and_an_unnamed_row_is_asked_about(program):
    texts = {"a.csv": "1,2,3\n4,5,6", "b.csv": "DiscTag,sex,length\n1,F,700", "c.csv": HISTORIES}
    files = [File(name, text.encode()) for name, text in texts.items()]
    files.append(File("Chops.csv", files[0].content))
    assert recognise(files, program).kinds == ["", "covariates", "histories", "chops"]


def test_reading_the_files_stores_nothing_and_says_where_each_answer_came_from(web):
    page = web.post(FILES, {"files": file(SAMPLE, "Alder Creek.csv")})
    assert page.context["form"]["stream"].value() == "Alder Creek"
    assert "From the file&#x27;s dates." in page.text
    assert not Stream.objects.exists()


@pytest.mark.parametrize("content", [b"", b"%PDF-1.7\x00\x01\x02"])
def test_a_file_that_cannot_be_read_is_named(web, content):
    page = web.post(FILES, {"files": file(content, "notes.csv")})
    assert "notes.csv" in page.context["errors"][0]


def test_two_files_make_the_season_and_end_at_its_estimate(web, begin):
    first = begin(("redd-counts", SHEETS["redd-counts"]), ("carcasses", simulated_sheet(400)))
    assert first.context["upload"].kind == "carcasses"
    second = press(web, first, "confirm")
    assert second.context["upload"].kind == "redd-counts"
    assert press(web, second, "confirm").request["PATH_INFO"] == "/seasons/alder-creek-fall-2025/"
    run_jobs()
    season = Season.objects.get()
    assert {reach.code for reach in seasons.reaches_of(season)} == {"R1", "R2"}
    assert season.reddcount_set.get().new_redds == 30
    assert runs.latest_estimate(season).estimate == pytest.approx(400, rel=0.3)
    assert "alder-creek-fall-2025" in web.get("/api/v1/seasons/").text


def test_the_preview_says_what_goes_to_other_seasons(web, begin):
    rows = [
        "2023-10-10,R1,Coho,2",
        "2024-10-08,R1,Chinook,4",
        "2024-10-15,R1,Chinook,3",
        "2025-10-07,R1,Chinook,5",
        "2025-10-14,R1,Chinook,5",
    ]
    page = begin(("redd-counts", "\n".join(["date,reach,species,new_redds", *rows])))
    assert "if need be: fall Chinook 2024 (2 rows). With other years and other species" in page.text
    assert "Importing also" not in page.text
    form = {field.name: field.value() or "" for field in page.context["form"]} | {"years": "on"}
    page = web.post(page.request["PATH_INFO"], form, follow=True)
    assert "Importing also sends 2 rows to 1 other season." in page.text


def test_escapemrs_files_are_one_upload(web, begin):
    page = begin(("chops", "1,2,3\n4,5,6"), ("histories", HISTORIES))
    assert page.context["upload"].report["total"]["after"] >= 3 + 15
    press(web, page, "confirm")
    assert Season.objects.get(is_draft=False).periods.count() == 3


@pytest.mark.parametrize(
    ("held", "error"),
    [
        ([("chops", "1,2\n3,4")], "need its capture histories"),
        ([("histories", HISTORIES)] * 2, "Two files hold"),
        ([("", SAMPLE)], "required"),
    ],
)
def test_files_that_do_not_fit_together_make_nothing(begin, held, error):
    assert error in begin(*held).text
    assert not Stream.objects.exists()


def test_discarding_the_preview_leaves_no_season_and_no_stream(web, begin):
    page = begin(("carcasses", SAMPLE), ("counts", SHEETS["counts"]))
    page = press(web, page, "discard")
    assert Season.objects.exists()
    assert "no season was made" in press(web, page, "discard").text
    assert not any(model.objects.exists() for model in (Season, Stream, Upload))


def test_a_stream_that_was_there_before_stays(web, begin, season):
    press(web, begin(("carcasses", SAMPLE), year=2024), "discard")
    assert list(Season.objects.all()) == [season]
    assert len(seasons.reaches_of(season)) == 2


def test_a_preview_that_is_left_is_in_no_list_and_can_be_resumed_or_discarded(web, begin):
    preview = begin(("carcasses", SAMPLE)).request["PATH_INFO"]
    for path in ("/rivers/", "/history/", "/api/v1/seasons/", "/summary/2025/"):
        assert "Alder" not in web.get(path).text, path
    home = web.get("/")
    assert not home.context["rows"]
    assert f'href="{preview}"' in home.text
    web.post("/seasons/alder-creek-fall-2025/start/abandon/")
    assert not Stream.objects.exists()


def test_a_preview_that_was_left_does_not_block_its_season(web, begin, program):
    begin(("carcasses", SAMPLE))
    begin(("carcasses", SAMPLE))
    assert Upload.objects.count() == 1
    web.post("/new-season/", ALDER | {"program": program.pk})
    assert (Season.objects.get(is_draft=False).slug, Upload.objects.count()) == (
        "alder-creek-fall-2025",
        0,
    )


def test_a_season_in_use_is_never_abandoned(web, begin, season):
    page = begin(("carcasses", SAMPLE))
    assert "already" in page.text
    press(web, page, "discard")
    assert "is kept" in web.post(f"/seasons/{season.slug}/start/abandon/", follow=True).text
    assert season.periods.count() == 12


def test_a_season_is_started_in_four_steps(web, program):
    def step(page, **form):
        return web.post(page.request["PATH_INFO"], form, follow=True)

    page = web.post("/new-season/", ALDER | {"program": program.pk, "guided": ""}, follow=True)
    rows = {"unit": "km", "uses": ["carcasses", "redds"], "code_0": "R1", "upstream_0": 9}
    assert "at least one reach" in step(page, unit="mi", uses="redds").text
    assert "code_2" in step(page, **rows, code_2="r1").context["form"].errors
    assert "code_0" in step(page, **rows, downstream_0=12).context["form"].errors
    page = step(page, **rows, downstream_0=0, code_2="R2")
    assert "lies between" in step(page, start="2024-10-01", count=10, days=7).text
    step(page, start="2025-10-06", count=10, days=7)
    page = step(page, start="2025-10-06", count=10, days=7)  # sent twice
    secret = step(page, username="boat-1", role="crew").context["secret"]

    season = Season.objects.get()
    reaches = [(each.code, each.length_km) for each in seasons.reaches_of(season, "redds")]
    assert reaches == [("R1", 9), ("R2", None)]
    assert season.periods.last().end_date == date(2025, 12, 14)
    assert User.objects.get(username="boat-1", memberships__role="crew").check_password(secret)


def test_a_biologist_is_told_that_an_admin_adds_the_crews(signed_in, biologist, season):
    web, path = signed_in(biologist), f"/seasons/{season.slug}/start/crews/"
    assert "Only an admin can add people" in web.get(path).text
    assert web.post(path, {"username": "boat-1", "role": "crew"}).status_code == 403


def test_history_adds_a_stream_and_then_its_first_figure(web, program):
    new = f"/history/{program.slug}/streams/new/"
    assert web.get(f"/history/{program.slug}/figures/new/").url == new
    page = web.post(new, {"name": "Mill Creek"}, follow=True)
    assert "Mill Creek" in web.get("/history/").text
    assert "already has this stream" in web.post(new, {"name": "mill creek"}).text
    figure = {"species": "chinook", "run": "spring", "year": 2020, "total": 80}
    form = {field.name: field.value() or "" for field in page.context["form"]} | figure
    web.post(page.request["PATH_INFO"], form)
    assert AnnualFigure.objects.get().stream.name == "Mill Creek"
