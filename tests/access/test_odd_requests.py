"""Whatever is sent, the answer is never a server error."""

import re

import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, connection
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error

from surveys.imports.importers import ONE_FILE_KINDS
from tests.access.office import SHEETS
from tests.access.routes import every_route
from tests.support import upload
from tests.surveys.office import SAMPLE, rehearsal

pytestmark = [pytest.mark.xdist_group("access"), pytest.mark.slow]

ODD = ["", "-1", "0", "1e400", "nan", "9" * 30, "0001-01-01", "9999-12-31", "a\0b", "²", "é" * 400]
# Field by field, each value is tried on one database: these on PostgreSQL, which is strict about them.
ODD_TO_POSTGRES = ["1e400", "nan", "9" * 30, "a\0b", "é" * 400]


def test_the_schema_is_valid_and_complete(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema")
    described = (tmp_path / "schema").read_text()
    for name, pattern, _ in every_route():
        if name.startswith("api:"):
            path = re.sub(r"<\w+:(\w+)>", r"{\1}", pattern).replace("{pk}", "{id}")
            assert f"/{path}:" in described


@pytest.fixture
def application():
    """It keeps the test's connection, as Django's own test client does."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.postgres_only
def test_schemathesis_finds_no_server_error(office, application):
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", application)
    headers = {"Authorization": f"Bearer {office.tokens['biologist']}"}
    statuses = set()
    for operation in (found.ok() for found in schema.get_all_operations()):
        real = office.path(re.sub("{(.*?)}", r"<\1>", operation.path[1:])).split("/")
        parts = zip(operation.path.split("/"), real, strict=True)
        ids = {name[1:-1]: value for name, value in parts if name.startswith("{")}
        cases = [
            operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode
        ]

        @settings(
            max_examples=15,
            derandomize=True,
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(case=cases[0] | cases[1])
        def send(case, ids):
            case.path_parameters = ids
            with rehearsal():
                reply = case.call_and_validate(headers=headers, checks=[not_a_server_error])
            statuses.add(reply.status_code)

        send(ids=ids)
    assert {200, 400} <= statuses


@pytest.mark.both_databases
def test_no_field_of_any_page_gives_a_server_error(office):
    client, tried = office.clients["site-admin"], 0
    for name, pattern, _ in every_route():
        if name.startswith(("api:", "admin:", "sign-")):
            continue
        page = client.get(path := office.path(pattern)).getvalue().decode(errors="replace")
        inputs = re.findall(
            r'<(?:input|select|textarea)[^>]* name="(\w[^"]*)"(?:[^>]*value="([^"]*)")?', page
        )
        form = dict(inputs[:40])
        for odd in ODD:
            singly = form if (odd in ODD_TO_POSTGRES) == (connection.vendor != "sqlite") else {}
            for sent in (dict.fromkeys(form, odd), *(form | {field: odd} for field in singly)):
                with rehearsal():
                    assert client.post(path, sent).status_code < 500
                tried += 1
            with rehearsal():
                query = dict.fromkeys([*form, "page", "year", "chart", "size", "program"], odd)
                assert client.get(path, query).status_code < 500
    assert tried > 1000


@pytest.mark.postgres_only
@pytest.mark.parametrize("kind", ONE_FILE_KINDS)
def test_no_cell_of_any_sheet_breaks_its_import(office, kind):
    header, first, *rest = (SHEETS | {"carcasses": SAMPLE})[kind].splitlines()
    layout = ONE_FILE_KINDS[kind].layout
    row = dict(zip(header.split(","), first.split(","), strict=True))
    for name in layout.by_name if layout else row:
        for odd in ODD:
            cells = row | {name: odd}
            with rehearsal():
                sent = upload(
                    office.season,
                    "\n".join([",".join(cells), ",".join(cells.values()), *rest]),
                    kind,
                )
                assert (sent.status, sent.error) == ("done", ""), (name, odd)
