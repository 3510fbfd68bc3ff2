"""Tests of real processes. Each chooses its own database, whatever TEST_DATABASE_URL says."""

import pytest

# One pytest worker takes them all, so that the seeded databases are made once.
MARKS = [pytest.mark.no_database, pytest.mark.slow, pytest.mark.xdist_group("processes")]
BOTH_DATABASES = ["sqlite", "postgres"]
