import base64
import io
import random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from reports.models import Publisher
from reports.publication import publication_of, publisher_of
from reports.seasons import approved_report, draft_report
from reports.writing.logo import redrawn_logo


def picture(colour, kind="PNG"):
    Image.new("RGB", (60, 20), colour).save(output := io.BytesIO(), kind)
    return output.getvalue()


@pytest.fixture
def publish(writer, program):
    def send(logo=None, **details):
        files = {"new_logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
        form = {"seen_version": publisher_of(program).version} | details | files
        return writer.client.post(f"/programs/{program.slug}/publishing/", form)

    return send


def test_with_no_details_the_program_is_the_author_and_the_page_says_what_lacks(writer, season):
    assert draft_report(season).cover.authors == [season.stream.program.name]
    assert "still lacks authors, a report number, the agency" in writer.get(season, "draft/").text


def test_the_citation_has_the_seasons_authors_before_the_usual_ones(writer, publish, season):
    publish(agency="Fish Agency", series="Technical Report", authors="Lead Biologist")
    assert publication_of(season).authors == ["Lead Biologist"]
    form = {"authors": "Biologist, A.\r\nB. Analyst", "number": "26-1", "seen_version": 0}
    writer.client.post(f"/seasons/{season.slug}/report/cover/", form)
    assert publication_of(season).citation(2026) == (
        "Biologist, A. and B. Analyst. 2026. Spawner escapement of fall-run Chinook salmon, "
        "Alder Creek, 2025. Fish Agency, Technical Report 26-1."
    )


def test_a_stale_form_overwrites_nothing(publish):
    publish(agency="First")
    assert "Someone changed" in publish(agency="Second", seen_version=0).text
    assert Publisher.objects.get().agency == "First"


def test_a_logo_is_redrawn_and_an_issued_report_keeps_its_own(publish, reported):
    publish(picture("red", "JPEG") + b"trailing words")
    season = reported("Alder Creek", 2025, 1400)
    logo = approved_report(season).cover.logo
    assert base64.b64decode(logo).startswith(b"\x89PNG")
    assert b"trailing" not in base64.b64decode(logo)
    publish(agency="Renamed")
    assert draft_report(season).cover.logo == logo
    publish(picture("blue"))
    assert draft_report(season).cover.logo not in ("", logo)
    publish(drops_logo="on")
    assert (draft_report(season).cover.logo, approved_report(season).cover.logo) == ("", logo)


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"<svg/>", "cannot be read"), (picture("red")[:60], "cannot be read"),
     (b"x" * 5_000_001, "at most 5 MB")],
    ids=["drawing", "cut short", "large"],
)  # fmt: skip
def test_a_bad_logo_is_refused_and_the_typing_kept(publish, content, words):
    page = publish(content, agency="Fish Agency").text
    assert words in page
    assert 'value="Fish Agency"' in page
    assert not Publisher.objects.exists()


@pytest.mark.no_database
def test_a_photograph_is_shrunk_to_a_small_logo():
    noise = Image.frombytes("RGB", (600, 600), random.Random(1).randbytes(600 * 600 * 3))
    noise.save(output := io.BytesIO(), "PNG")
    assert len(base64.b64decode(redrawn_logo(output.getvalue()))) <= 200_000
