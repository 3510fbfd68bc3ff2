"""Tests in Chromium, against a real server. Give each module `pytestmark = MARKS`."""

import pytest

# One pytest worker takes them all, so that the examples are loaded once.
MARKS = [pytest.mark.no_database, pytest.mark.slow, pytest.mark.xdist_group("browser")]
