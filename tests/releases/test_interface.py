"""A program that was written against a release still finds all that it used."""

import json

import pytest

from tests.releases import RELEASES
from tests.releases.interface import PARTS

pytestmark = pytest.mark.no_database


def offered(release, part):
    return json.loads((release / "interface.json").read_text())[part]


def test_the_first_release_is_kept():
    assert "0.1.0" in [release.name for release in RELEASES]


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_what_a_release_offered_is_still_there(release, part):
    then = offered(release, part)
    assert then
    if problems := list(PARTS[part].broken(then)):
        pytest.fail("\n".join([f"Since {release.name}:", *problems]), pytrace=False)
