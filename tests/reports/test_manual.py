"""The manual, as the product serves it."""

import re
from urllib.parse import urldefrag

import pytest
from django.urls import resolve

from reports import manual
from surveys.navigation import PLACES
from tests.access.routes import every_route


def anchors(chapter):
    return [heading.anchor for heading in manual.page(chapter).headings]


@pytest.mark.no_database
def test_each_pages_help_is_a_part_of_the_manual_that_exists():
    for route, place in PLACES.items():
        chapter, _, anchor = place.manual.partition("#")
        mend = f"Mend the line for “{route}” in _PLACES, in surveys/navigation.py."
        assert chapter in {"", *manual.sources()}, f"docs/ has no {chapter}.md. {mend}"
        assert not anchor or anchor in anchors(chapter), (
            f"docs/{chapter}.md has no heading #{anchor}. It has {anchors(chapter)}. {mend}"
        )


@pytest.mark.no_database
def test_no_place_is_kept_for_a_route_that_has_gone():
    gone = PLACES.keys() - {name for name, *_ in every_route()}
    assert not gone, "Take these out of _PLACES, in surveys/navigation.py."


@pytest.mark.no_database
@pytest.mark.parametrize("chapter", manual.sources())
def test_every_link_and_picture_leads_to_a_part_of_the_manual(chapter):
    html = manual.page(chapter).html
    for link in re.findall(r'(?:href|src)="(?!https?:)([^"]*)"', html):
        path, anchor = urldefrag(link)
        assert not path or path.startswith("/manual/"), f"{link} is not in docs/"
        target = resolve(path).kwargs.get("chapter") if path else chapter
        assert not anchor or anchor in anchors(target), f"{link} names no heading"
    assert " style=" not in html  # the content security policy would block it


def test_a_guide_is_served_with_its_anchors_tables_and_a_way_back(signed_in, crew):
    text = signed_in(crew).get("/manual/files/").text
    assert '<h2 id="escapemrs-files">' in text
    assert "<td><code>reused-tag</code></td>" in text
    assert 'href="/manual/uploads/' in text
    assert '<a class="back" href="/manual/">' in text


def test_the_front_page_has_the_first_steps_and_the_guides_and_no_installing(signed_in, manager):
    text = signed_in(manager).get("/manual/").text
    assert 'id="first-steps"' in text
    assert 'href="/manual/managers/"' in text
    assert "pip install" not in text


def test_the_readmes_picture_is_served(signed_in, crew):
    client = signed_in(crew)
    (picture,) = re.findall(r'src="(/manual/[^"]+)"', client.get("/manual/about/").text)
    assert client.get(picture).content.startswith(b"\x89PNG")


@pytest.mark.parametrize("path", ["nothing/", "../pyproject/", "files.md/", "nothing.png"])
def test_only_the_manuals_own_files_are_served(signed_in, crew, path):
    assert signed_in(crew).get(f"/manual/{path}").status_code == 404
