import pytest
from django.db import transaction

from tests.access.office import Office


@pytest.fixture(scope="module")
def _office(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield Office()
        transaction.set_rollback(True)


@pytest.fixture
def office(_office, db):
    return _office
