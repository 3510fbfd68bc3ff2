"""The examples, loaded once: published figures, and every page and file with something to show."""

import io
import json
import re
import zipfile

import pytest
from django.core.management import call_command
from django.db import transaction
from django.test import Client

from estimates.figure import figure_of, recomputation
from estimates.printed import printed_beside
from reports.annual.summary import Year, annual_summary
from reports.seasons import SECTIONS, approved_report
from reports.views.findings import PAGES
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Program, Season, User
from tests.reports.citations import uncited, unreferenced
from tests.reports.package.reading import Package
from tests.support import tables_of, upload

pytestmark = [pytest.mark.django_db, pytest.mark.slow, pytest.mark.xdist_group("examples")]
PUBLISHED = {
    "sacramento-fall-1997": 26191,
    "sacramento-fall-2003": 89229,
    "sacramento-winter-2003": 8218,
    "sacramento-late-fall-2003": 5494,
    "american-fall-2003": 178629,
    "klamath-fall-2017": 4740 + 917 + 587,
}
SIMULATED = "simulated-creek-fall-2025"
OWN_TEXT_ONLY = ("introduction", "discussion", "acknowledgements")


@pytest.fixture(scope="module", autouse=True)
def _examples(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        User.objects.create_superuser("admin")
        call_command("examples", verbosity=0)
        yield
        transaction.set_rollback(True)


@pytest.fixture
def client():
    client = Client()
    client.force_login(
        User.objects.get(username="admin"), "django.contrib.auth.backends.ModelBackend"
    )
    return client


def command(*words):
    call_command(*words, stdout=(output := io.StringIO()))
    return output.getvalue()


@pytest.mark.parametrize(("slug", "printed"), PUBLISHED.items())
def test_the_printed_figure_is_approved_with_our_recomputation_beside_it(client, slug, printed):
    page = client.get(f"/seasons/{slug}/")
    assert page.context["figure"].run.estimate == printed
    assert page.context["recomputed"].run.estimate == pytest.approx(printed, rel=0.004)
    assert "Fish and" in page.context["season"].credit
    result = json.loads(command("estimate", "--season", slug, "--json"))
    assert result["lower"] < result["estimate"] == page.context["recomputed"].run.estimate


def test_the_klamaths_report_gives_goughs_figure_and_calls_the_sum_ours():
    abstract = str(approved_report(Season.objects.get(slug="klamath-fall-2017")).sections[0])
    assert "4,740 (95% interval 3,955 to 6,564)" in abstract
    assert "The sum is ours" in abstract
    assert "covers only “Mainstem, Iron Gate Dam to Wingate Bar”" in abstract
    assert abstract.count("90% interval") == 1


def test_1997_is_the_study_areas_figure_and_is_kept_out_of_the_rivers_trend(client):
    opening = approved_report(Season.objects.get(slug="sacramento-fall-1997")).sections[0].blocks[0]
    assert "26,191 fish. The figure covers only “Study area" in opening.text
    assert "not yet proofed" not in client.get("/seasons/sacramento-fall-1997/").text
    later = tables_of(approved_report(Season.objects.get(slug="sacramento-fall-2003")).sections)
    assert later["Escapement by year"][1997][0] == 98765 + 20531
    assert later["Share of the basin"]["All"][0] == 569352  # Kano's appendix 2


def test_a_part_has_one_figure_all_through_a_report():
    weir = Season.objects.get(slug="simulated-weir-creek-fall-2025")
    words = str(approved_report(weir).sections)
    in_river = re.search(r"([\d,]+) were in the river", words)[1]
    assert f"passage at the counter was {in_river} fish" in words


@pytest.mark.parametrize("slug", PUBLISHED)
def test_every_difference_from_print_has_its_reason(slug):
    season = Season.objects.get(slug=slug)
    found = printed_beside(season, recomputation(figure_of(season).run))
    assert all(each.ours for each in found)
    assert all(each.why == each.figure.reason for each in found if each.difference)


def test_a_method_on_a_stored_season_leaves_the_recipe_out():
    result = json.loads(
        command("estimate", "--season", "american-fall-2003", "--method", "schaefer", "--json")
    )
    assert result["estimate"] == pytest.approx(146944.6, abs=0.1)
    # Its tallies hold no recapture, so the method takes the table that its steps name.
    schaefer = command("estimate", "--season", "sacramento-fall-1997", "--method", "schaefer")
    assert schaefer.startswith("23,572 fish")
    assert "588 examined / 546 unclipped" in command("estimate", "--season", "sacramento-fall-2003")


def test_2003_is_kanos_appendix_2():
    found = tables_of(annual_summary(Year(Program.objects.all(), 2003)).sections)
    streams = found["Streams by run"]
    assert streams["All streams"] == [8291, 8218, 17564, 590735, 624808]
    assert streams["Sacramento River system, in all"][-1] == 603425
    assert streams["San Joaquin River system, in all"][-1] == 21383
    assert streams["Tributaries, Keswick Dam to Red Bluff, in all"] == [
        2797,
        None,
        192,
        162520,
        165509,
    ]
    assert streams["Cottonwood Creek"] == ["not surveyed", None, 73, "no estimate", 73]
    assert streams["– Downstream of Red Bluff"] == [148, 28, None, 22753, 22929]
    assert streams["– Upstream of Red Bluff"] == [5346, 8105 + 85, None, 66476, 79927 + 85]
    *_, last_year, ten_years, _, _ = found["Fall run"]["Mokelumne River"]
    assert (last_year, ten_years) == pytest.approx((10239 / 10753 - 1, 10239 / 6868 - 1), abs=0.001)
    for name in ("Sacramento River", "Clear Creek", "American River"):
        assert found["Fall run"][name][-1] == "Kano (2006)"
    redds = found["Redds by reach and run: Sacramento River"]
    assert redds["Above the dam"][1::2] == pytest.approx([0.973, 0.997, 0.745], abs=0.0005)
    areas = found["Spawning areas by run"]  # his table 19
    assert areas["Sacramento River system: Mainstem"] == [5494, 8218, "no estimate", 89229, 102941]


def test_earlier_years_are_kanos_appendix_3():
    summary = annual_summary(Year(Program.objects.all(), 2003))
    table = next(table for table in summary.tables() if table.key == "years")
    rows = {(row[0], row[1]): row[2:] for row in table.rows}
    printed = {
        ("Battle Creek", "fall"): 120237,
        ("Feather River (Hatchery only)", "spring"): 4622,
        ("Feather River", "fall"): 95195,  # without the two years of the hatchery alone
        ("Yuba River", "fall"): 20344,
        ("American River", "fall"): 82967,
        ("Mokelumne River", "fall"): 6868,
        ("Stanislaus River", "fall"): 3884,
        ("Tuolumne River", "fall"): 6428,
    }
    assert {name: rows[name][-1] for name in printed} == pytest.approx(printed, abs=0.5)
    # These rows do not give the means that he prints: 2,436 and 13,170 (sums over 11), 475,
    # 65,194 and 5,970.
    above, below = (
        f"Sacramento River ({side} of Red Bluff)" for side in ("Upstream", "Downstream")
    )
    summed = {
        (above, "winter"): 26801 / 10,
        (above, "spring"): 4296 / 9,
        (above, "fall"): 632266 / 10,
        (below, "fall"): 144867 / 10,
        ("Merced River", "fall"): 59764 / 10,
    }
    assert {name: rows[name][-1] for name in summed} == pytest.approx(summed)
    assert rows["Sacramento River", "fall"][4] == 98765 + 20531
    assert rows["Sacramento River (Study area, ACID Dam to Cottonwood Bridge)", "fall"][4] == 26191


def test_the_simulated_season_holds_its_truth_and_fills_every_section():
    season = Season.objects.get(slug=SIMULATED)
    run = season.approvals.get().run
    assert run.lower < 5600 < run.upper
    document = approved_report(season)
    absent = ("counts", "live-counts", "published", "schaefer", "every-year", *OWN_TEXT_ONLY)
    assert [section.key for section in document.sections] == [
        key for key in SECTIONS if key not in absent
    ]
    assert "Simulated data" in document.details


def test_every_page_of_every_example_opens_with_its_charts(client):
    for season in Season.objects.all():
        run = season.estimaterun_set.first()
        pages = [
            run.get_absolute_url(),
            *(part.get_absolute_url() for part in run.parts().values()),
        ]
        pages += [
            f"/seasons/{season.slug}/{page}/"
            for page in ("report", "recipe", *(f"findings/{name}" for name in PAGES))
        ]
        assert {client.get(page).status_code for page in pages} == {200}
    page = f"/seasons/{SIMULATED}/findings/redds/"
    key = next(b["key"] for b in client.get(page).context["sections"][0]["blocks"] if "key" in b)
    assert b"<svg" in client.get(page, {"chart": key, "size": "narrow"}).content
    assert client.get(page, {"chart": "nothing", "size": "narrow"}).status_code == 404


def test_the_archive_describes_every_column_and_imports_again_unchanged(client):
    season = Season.objects.get(slug=SIMULATED)
    archive = zipfile.ZipFile(io.BytesIO(client.get(f"/seasons/{SIMULATED}/archive.zip").content))
    described = {
        tuple(line.split(",")[:2]) for line in archive.read("dictionary.csv").decode().splitlines()
    }
    sheets = {
        name: archive.read(name)
        for name in archive.namelist()
        if name.endswith(".csv") and name != "dictionary.csv"
    }
    for name, content in sheets.items():
        assert {
            (name, column) for column in content.decode("utf-8-sig").splitlines()[0].split(",")
        } <= described
        if (kind := name.removesuffix(".csv")) in ("carcasses", *LEDGERS):
            report = upload(season, content, kind, confirmed=False).report
            assert (report["errors"], report["added"], report["changed"]) == ([], 0, 0)
    assert {"carcasses.csv", "redd-counts.csv", "heads.csv", "periods.csv"} <= sheets.keys()


def test_loading_again_changes_nothing():
    before = list(Season.objects.values_list("slug", "revision"))
    assert SIMULATED in command("examples")
    assert list(Season.objects.values_list("slug", "revision")) == before


def test_the_report_command_writes_each_subject(tmp_path):
    command("report", "--year", "2003", "--format", "html", "--output", tmp_path / "year")
    assert "624,808 Chinook" in (tmp_path / "year").read_text()
    command("report", "--season", "sacramento-fall-2003", "--output", tmp_path / "season.csv")
    assert "is 89,229 fish" in (tmp_path / "season.csv").read_text(encoding="utf-8-sig")


def test_the_simulated_live_counts_hold_their_truth_and_name_their_method():
    season = Season.objects.get(slug="simulated-fern-creek-coho-fall-2025")
    run = season.approvals.get().run
    assert season.is_simulated
    assert run.lower < 1800 < run.upper
    assert run.totals["method"] == "Live-count area (Gaussian)"
    assert "live-counts" in [section.key for section in approved_report(season).sections]


def test_the_redd_examples_interval_holds_its_simulated_run(client):
    page = "/seasons/simulated-redd-creek-fall-2025/"
    run = client.get(page).context["run"]
    assert run.lower < 300 < run.upper
    assert (run.season.is_simulated, run.season.flags.count()) == (True, 0)
    asked = client.get(f"{page}dewatering/", {"flow": 350, "start": "2026-01-12"})
    assert asked.context["summary"].would_be_dewatered > 0


def test_each_example_has_a_valid_and_true_data_package():
    for season in Season.objects.all():
        package = Package.of(season)
        assert season.credit in package.says("abstract")
        assert package.says("title").startswith("Simulated") == season.is_simulated
        assert "[withheld" not in package.everything
        total = float(package.column("estimate.csv", "fish")[0])
        assert total == pytest.approx(
            PUBLISHED.get(season.slug, figure_of(season).run.estimate), abs=0.005
        )


def test_every_example_captions_and_cites_its_tables_and_lists_its_sources():
    reports = {season.slug: approved_report(season).sections for season in Season.objects.all()}
    faults = {slug: uncited(each) + unreferenced(each) for slug, each in reports.items()}
    assert {slug: found for slug, found in faults.items() if found} == {}
