"""Tests in Chromium, against a real server. Give each module `pytestmark = MARKS`."""

import pytest

# One pytest worker takes them all, so that one server and one browser serve them.
MARKS = [pytest.mark.no_database, pytest.mark.xdist_group("browser")]
